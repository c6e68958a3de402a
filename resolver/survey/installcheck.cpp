#include "resolver/survey/installcheck.hpp"

#include <fmt/format.h>

#include <atomic>

#include "resolver/catalog/wording.hpp"
#include "resolver/explain/problem.hpp"
#include "resolver/model/parallel.hpp"
#include "resolver/model/text.hpp"
#include "resolver/plan/slice.hpp"
#include "resolver/plan/solver.hpp"
#include "resolver/plan/wires.hpp"
#include "resolver/sat/search.hpp"

namespace farsolve {
namespace {

// A package that has led this many shared plans into a dead end is quicker solved alone.
constexpr std::uint8_t mostDeadEnds = 2;

// So are all that are left, once a shared plan settles fewer than this many.
constexpr std::size_t leastYield = 4;

struct Finding {
  enum Verdict { installable, broken, unknown };
  Verdict verdict = installable;
  std::string summary;
  std::string cause;
  std::string rootCause;
};

/// Solves one package alone. `onProof` hears of every package that the answer shows to be installable.
Finding examine(Task task, PackageId id, const std::function<void(PackageId)>& onProof) {
  const PackageView package = task.catalog()[id];
  task.wanted = {exactTarget(package, package.label())};
  task.deadline = sat::Deadline(task.policy.timeoutSeconds);
  Solver solver(std::move(task));
  const Probe probe = Probe::of(solver.task());
  try {
    if (const std::optional<Selection> selection = solver.any(probe)) {
      std::ranges::for_each(selection->members(), onProof);
      return {};
    }
  } catch (const sat::OutOfTime&) {
    return {Finding::unknown, fmt::format("Time ran out before {} was decided.", package.label()), "", "time ran out"};
  }
  Diagnosis diagnosis = diagnose(solver, probe, Depth::summary);
  return {Finding::broken, std::move(diagnosis.problem.summary), std::move(diagnosis.cause),
          std::move(diagnosis.rootCause)};
}

/// The members whose wiring is in conflict, with all that depend on them.
IdMap entangled(const Task& task, JavaPackageIds& javaPackages, Selection plan) {
  const Catalog& catalog = task.catalog();
  std::vector<PackageId> tangled;
  for (const WiringConflict& conflict : wireUp(task, javaPackages, plan)) tangled.push_back(conflict.bundle);
  if (tangled.empty()) return IdMap();
  std::multimap<PackageId, PackageId> dependents;
  for (const WireRef& wire : plan.wiring) {
    dependents.emplace(wire.provider, wire.package);
    if (wire.providerHost != noId) dependents.emplace(wire.providerHost, wire.package);
    // What a host sees may rest on its fragments.
    if (requirementOf(catalog, wire).visibility == Visibility::host && !catalog[wire.provider]->platform)
      dependents.emplace(wire.package, wire.provider);
  }
  for (const PackageId id : plan.members()) {
    if (catalog[id]->wired) continue;
    forEachProvider(catalog, plan, catalog[id],
                    [&](const RequirementRecord&, PackageId provider) { dependents.emplace(provider, id); });
    if (catalog[id].isVariant()) dependents.insert({{id, catalog[id]->owner}, {catalog[id]->owner, id}});
  }
  sortUnique(tangled);
  IdMap seen = positionsOf(tangled);
  for (std::size_t at = 0; at < tangled.size(); ++at) {
    for (auto [entry, end] = dependents.equal_range(tangled[at]); entry != end; ++entry) {
      if (seen.insert(entry->second).second) tangled.push_back(entry->second);
    }
  }
  return seen;
}

/// Every member of a valid plan is installable, so plans are grown as large as they will go. Returns the packages
/// that this proves nothing about. Nothing is returned while `nogoods` gains entries: the slice must learn them.
std::vector<PackageId> proveGreedily(const Slice& slice, sat::Propagator& state, std::vector<PackageId>& pending,
                                     std::vector<Nogood>& nogoods) {
  const std::size_t rootSize = state.trail().size();
  std::vector<bool> proven(slice.formula().vars());
  std::vector<std::uint8_t> deadEnds(slice.formula().vars());
  std::vector<PackageId> doubtful;
  JavaPackageIds javaPackages(slice.task().catalog());
  while (!pending.empty()) {
    std::vector<PackageId> postponed;
    for (const PackageId id : pending) {
      const std::size_t before = state.trail().size();
      const sat::Var var = slice.varOf(id);
      if (state.assume(sat::yes(var)) && sat::completeGreedily(state, {before, noId})) continue;
      const bool gotStuck = state.trail().size() > before;
      state.undoTo(before);
      const bool isHopeless = before == rootSize || (gotStuck && ++deadEnds[var] == mostDeadEnds);
      (isHopeless ? doubtful : postponed).push_back(id);
    }
    std::vector<PackageId> plan;
    for (const sat::Literal literal : state.trail()) {
      if (sat::isYes(literal) && slice.packageOf(sat::varOf(literal)) != noId)
        plan.push_back(slice.packageOf(sat::varOf(literal)));
    }
    state.undoTo(rootSize);
    Selection selection(plan);
    nogoods = firstViolations(slice, selection, {}, false);
    if (!nogoods.empty()) {
      pending.insert(pending.end(), doubtful.begin(), doubtful.end());
      sortUnique(pending);
      return {};
    }
    // Classes that link in a crowd may not link alone.
    const IdMap unproven = slice.task().policy.checkApi == ApiCheck::enforce
                               ? positionsOf(plan)
                               : entangled(slice.task(), javaPackages, std::move(selection));
    for (const PackageId id : plan) {
      if (!unproven.has(id)) proven[slice.varOf(id)] = true;
    }
    for (const PackageId id : pending) {
      if (unproven.has(id)) doubtful.push_back(id);
    }
    std::erase_if(postponed, [&](PackageId id) { return proven[slice.varOf(id)] || unproven.has(id); });
    if (pending.size() - postponed.size() < leastYield) {
      doubtful.insert(doubtful.end(), postponed.begin(), postponed.end());
      postponed.clear();
    }
    pending = std::move(postponed);
  }
  std::erase_if(doubtful, [&](PackageId id) { return proven[slice.varOf(id)]; });
  return doubtful;
}

/// A package that single clauses rule out, with the package at the end of that chain.
struct Doomed {
  PackageId package;
  PackageId culprit;
  Rule rule;
};

std::vector<Doomed> findDoomed(const Slice& slice, const sat::Propagator& state, std::vector<PackageId>& pending) {
  const Catalog& catalog = slice.task().catalog();
  IdMap culprits;
  for (const sat::Literal literal : state.trail()) {
    if (sat::isYes(literal)) continue;
    const sat::Var var = sat::varOf(literal);
    const auto clause = slice.formula()[state.reason(var)];
    const PackageId id = slice.packageOf(var);
    PackageId culprit = clause.size() > 1 && sat::isYes(clause[1]) ? culprits.find(sat::varOf(clause[1])) : noId;
    // A variant is no culprit: its owner may do well with another.
    if (culprit == noId && id != noId && !catalog[id].isVariant()) culprit = id;
    culprits.insert(var, culprit);
  }
  std::vector<Doomed> doomed;
  std::erase_if(pending, [&](PackageId id) {
    const sat::Var var = slice.varOf(id);
    if (!state.isFalse(sat::yes(var))) return false;
    const Rule& rule = slice.rule(state.reason(var));
    doomed.push_back({id, rule.type == Rule::requirement ? culprits.find(var) : id, rule});
    return true;
  });
  return doomed;
}

/// The findings for all of `packages` that are not installable.
std::map<PackageId, Finding> checkTogether(const Task& plain, const std::vector<PackageId>& packages,
                                           std::size_t jobs) {
  const Catalog& catalog = plain.catalog();
  std::vector<PackageId> pending = packages;
  std::vector<PackageId> examined;
  std::vector<Doomed> doomed;
  if (!pending.empty()) {
    // The whole catalog, even for a shard, so that every shard words a cause alike.
    Learnt learnt;
    Slice slice(plain, learnt, {}, catalog.all());
    for (std::vector<Nogood> nogoods; !pending.empty(); slice.catchUp()) {
      sat::Propagator state(slice.formula());
      if (learnt.nogoods.empty()) doomed = findDoomed(slice, state, pending);
      examined = plain.policy.solver == SolverChoice::libsolv ? std::exchange(pending, {})
                                                              : proveGreedily(slice, state, pending, nogoods);
      learnt.nogoods.insert(learnt.nogoods.end(), nogoods.begin(), nogoods.end());
    }
  }
  const IdMap undecided = positionsOf(examined);
  for (const Doomed& package : doomed) examined.push_back(package.culprit);
  sortUnique(examined);
  // Those with the most requirements tend to prove the most others.
  std::ranges::stable_sort(examined, std::greater(), [&](PackageId id) { return catalog[id].requirements().size(); });
  const IdMap positions = positionsOf(examined);
  std::vector<Finding> results(examined.size());
  std::vector<std::atomic<bool>> proven(examined.size());
  forEachInParallel(examined.size(), jobs, [&](std::size_t at) {
    if (proven[at]) return;
    results[at] = examine(plain, examined[at], [&](PackageId id) {
      if (positions.has(id)) proven[positions.find(id)] = true;
    });
  });

  std::map<PackageId, Finding> findings;
  for (std::size_t at = 0; at < examined.size(); ++at) {
    if (undecided.has(examined[at]) && !proven[at]) findings[examined[at]] = results[at];
  }
  for (const auto& [id, culprit, rule] : doomed) {
    Finding& finding = findings[id] = results[positions.find(culprit)];
    if (culprit == id) continue;
    finding.summary = fmt::format("Cannot install {}: it {}, which fails because {}.", catalog[id].label(),
                                  describe(catalog, catalog[id].requirements()[rule.index]), finding.cause);
  }
  return findings;
}

/// These packages, and all that have a chain of requirements to one.
IdMap withDependents(const Catalog& catalog, std::vector<PackageId> packages) {
  IdMap seen = positionsOf(packages);
  std::multimap<PackageId, PackageId> dependents;
  for (const PackageId owner : packages.empty() ? packages : catalog.all()) {
    for (PackageId part = owner; part <= owner + catalog[owner]->variants; ++part) {
      for (const RequirementRecord& requirement : catalog[part].requirements()) {
        if (repels(requirement.kind) || requirement.optional) continue;
        for (const Match match : catalog.matches(requirement.need))
          dependents.emplace(catalog[match.package]->owner, owner);
      }
    }
  }
  for (std::size_t at = 0; at < packages.size(); ++at) {
    for (auto [entry, end] = dependents.equal_range(packages[at]); entry != end; ++entry) {
      if (seen.insert(entry->second).second) packages.push_back(entry->second);
    }
  }
  return seen;
}

void reconsiderWithBindings(const Task& task, std::map<PackageId, Finding>& findings, std::size_t jobs) {
  const Catalog& catalog = task.catalog();
  std::vector<PackageId> bindable;
  for (const PackageId owner : catalog.hasBinders() ? catalog.all() : std::vector<PackageId>()) {
    for (PackageId part = owner; part <= owner + catalog[owner]->variants; ++part) {
      const auto isBindable = [&](const RequirementRecord& each) { return mayBeBound(catalog, catalog[part], each); };
      if (std::ranges::any_of(catalog[part].requirements(), isBindable)) bindable.push_back(owner);
    }
  }
  const IdMap affected = withDependents(catalog, std::move(bindable));
  std::vector<std::pair<const PackageId, Finding>*> doubtful;
  for (auto& entry : findings) {
    if (affected.has(entry.first)) doubtful.push_back(&entry);
  }
  forEachInParallel(doubtful.size(), jobs, [&](std::size_t at) {
    doubtful[at]->second = examine(task, doubtful[at]->first, [](PackageId) {});
  });
  std::erase_if(findings, [](const auto& entry) { return entry.second.verdict == Finding::installable; });
}

Finding examineClosely(const Survey& survey, const Task& task, const PackageView& package) {
  Finding finding;
  survey.closeUp(package, [&](const ResolveContext& context) {
    const Catalog& catalog = *context.catalog;
    const std::vector<PackageId> versions = catalog.named(package.name());
    const auto same =
        std::ranges::find_if(versions, [&](PackageId id) { return catalog[id].version() == package.version(); });
    finding = examine(Task(context, task.policy, task.without), *same, [](PackageId) {});
    return finding.verdict != Finding::broken;
  });
  return finding;
}

std::map<PackageId, Finding> findingsOf(const Survey& survey, const Task& task, std::vector<PackageId> packages,
                                        std::size_t jobs) {
  const IdMap isApart = withDependents(task.catalog(), survey.solvedApart);
  std::vector<PackageId> apart;
  std::ranges::copy_if(packages, std::back_inserter(apart), [&](PackageId id) { return isApart.has(id); });
  std::erase_if(packages, [&](PackageId id) { return isApart.has(id); });
  // A member of a plan may lean on a binder in it, and so not be installable alone. Shared plans therefore do without.
  Task unbound = task;
  unbound.ignoresBindings = true;
  std::map<PackageId, Finding> findings = checkTogether(unbound, packages, jobs);
  if (!findings.empty()) reconsiderWithBindings(task, findings, jobs);
  std::vector<Finding> results(apart.size());
  forEachInParallel(apart.size(), jobs,
                    [&](std::size_t at) { results[at] = examineClosely(survey, task, task.catalog()[apart[at]]); });
  for (std::size_t at = 0; at < apart.size(); ++at) {
    if (results[at].verdict != Finding::installable) findings[apart[at]] = std::move(results[at]);
  }
  return findings;
}

std::vector<PackageId> packagesToCheck(const Task& task) {
  std::vector<PackageId> packages = task.catalog().all();
  std::erase_if(packages, [&](PackageId id) { return task.isRuledOut(id); });
  return packages;
}

BrokenPackage entryFor(const PackageView& package, const Finding& finding) {
  return {std::string(package.name()), std::string(package.version()), finding.summary, finding.rootCause};
}

/// Compares the report on the imagined sources with what holds without the hypothesis.
void compare(const Survey& actual, const Task& after, const std::vector<PackageId>& checked,
             const std::map<PackageId, Finding>& findings, std::size_t jobs, CheckReport& report) {
  const Task before(actual.context, after.policy);
  std::vector<PackageId> counterparts;
  IdMap counterpartOf;
  for (const PackageId id : checked) {
    const PackageView package = after.catalog()[id];
    for (const PackageId old : before.catalog().named(package.name())) {
      if (before.catalog()[old].version() != package.version() || before.isRuledOut(old)) continue;
      counterparts.push_back(old);
      counterpartOf.insert(id, old);
    }
  }
  const std::map<PackageId, Finding> earlier = findingsOf(actual, before, counterparts, jobs);
  for (const PackageId id : checked) {
    const auto now = findings.find(id);
    const auto then = earlier.find(counterpartOf.find(id));
    if (then != earlier.end() && then->second.verdict == Finding::unknown) {
      if (now == findings.end() || now->second.verdict != Finding::unknown)
        report.unknown.push_back(entryFor(after.catalog()[id], then->second));
    } else if (now == findings.end() && then != earlier.end()) {
      report.fixed.push_back(entryFor(after.catalog()[id], then->second));
    } else if (now != findings.end() && now->second.verdict == Finding::broken && then == earlier.end()) {
      report.newlyBroken.push_back(entryFor(after.catalog()[id], now->second));
    }
  }
}

}  // namespace

CheckReport checkSources(const Survey& actual, const Survey& imagined, const CheckOptions& options) {
  for (const std::string& spec : options.hypothesis.without) {
    if (findTarget(imagined.context, spec).candidates.empty())
      throw InputError("--without " + spec + " matches no package");
  }
  const Task task(imagined.context, options.policy, options.hypothesis.without);
  std::vector<PackageId> checked;
  std::size_t position = 0;
  for (const PackageId id : packagesToCheck(task)) {
    if (options.shard.has(position++)) checked.push_back(id);
  }

  CheckReport report;
  report.checked = checked.size();
  report.hypothetical = !options.hypothesis.empty();
  const std::map<PackageId, Finding> findings = findingsOf(imagined, task, checked, options.jobs);
  for (const auto& [id, finding] : findings) {
    (finding.verdict == Finding::broken ? report.broken : report.unknown)
        .push_back(entryFor(task.catalog()[id], finding));
  }
  if (report.hypothetical) compare(actual, task, checked, findings, options.jobs, report);
  for (auto* list : {&report.broken, &report.unknown, &report.newlyBroken, &report.fixed}) {
    std::ranges::sort(*list, {}, [](const BrokenPackage& package) { return std::tie(package.name, package.version); });
  }
  return report;
}

}  // namespace farsolve
