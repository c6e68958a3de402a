#include "resolver/plan/slice.hpp"

#include <array>

#include "resolver/model/lists.hpp"
#include "resolver/model/text.hpp"
#include "resolver/plan/imports.hpp"

// Builds a slice breadth first from the request and the root. The order of the clauses matters: the search makes its
// choices in it, and a proof prefers early ones. The root is in slice_installed.cpp, conflicts are in
// slice_conflicts.cpp, bindings in slice_bindings.cpp, and nogoods in slice_learnt.cpp.
namespace farsolve {

using sat::always;
using sat::Var;

namespace {

// From this many matches on, packages with the same need share one list, which keeps the formula linear in size.
constexpr std::size_t manyMatches = 6;
constexpr std::size_t usualPackages = 120;

}  // namespace

Slice::Slice(const Task& task, const Learnt& learnt, Optionals optionals, std::span<const PackageId> extra)
    : task_(task),
      learnt_(learnt),
      catalog_(task.catalog()),
      optionals_(std::move(optionals)),
      vars_(catalog_.packageLimit(), usualPackages + task.context->installed.size() + extra.size()),
      sharedNeeds_(catalog_.needLimit(), 0),
      countsBindings_(catalog_.hasBinders() && !task.ignoresBindings) {
  const std::size_t expected = usualPackages + task.context->installed.size() + extra.size();
  formula_.reserve(expected * 6);
  rules_.reserve(expected * 6);
  packages_.reserve(expected * 2);
  packages_.append(noId);
  firstClauses_.reserve(expected * 2);
  firstClauses_.append(0);

  for (const PackageId id : catalog_.platforms()) require({}, always, reach(id));
  addRequest();
  for (const Installed& installed : task.context->installed) addInstalled(installed);
  for (const PackageId id : extra) reach(id);
  expandReached();
  reachRivalProviders();
  addBinders();
  if (!task.installedOnly) {  // taking packages away starts no quarrel among those that stay
    addConflicts();
    catalog_.sort(namesakes_);
    for (auto first = namesakes_.begin(); first != namesakes_.end();) {
      const std::string_view name = catalog_[*first].name();
      const auto last =
          std::find_if(first, namesakes_.end(), [&](PackageId id) { return catalog_[id].name() != name; });
      if (last - first > 1) addVersionRules({first, last});
      first = last;
    }
  }
  catchUp();
}

/// A slice of many versions waits for memory more than it computes. So this asks early for what the packages a few
/// places on will read: first their records, then their requirements, then the providers of those.
void Slice::prefetchAhead() const {
  constexpr Var step = 6;
  const auto ahead = [&](Var steps) { return packageOf(expanded_ + steps * step); };
  if (ahead(3) != noId) __builtin_prefetch(catalog_[ahead(3)].operator->());
  if (ahead(2) != noId) __builtin_prefetch(catalog_[ahead(2)].requirements().data());
  if (ahead(1) == noId) return;
  for (const RequirementRecord& requirement : catalog_[ahead(1)].requirements()) {
    if (sharedNeeds_.find(requirement.need) != noId) continue;
    const auto matches = catalog_.matches(requirement.need);
    for (std::size_t at = 0; at < std::min<std::size_t>(matches.size(), 32); at += 8) __builtin_prefetch(&matches[at]);
  }
}

void Slice::expandReached() {
  for (; expanded_ < packages_.size(); ++expanded_) {
    firstClauses_.append(formula_.clauses());
    if (namesakes_.size() > usualPackages * 4) prefetchAhead();
    if (packages_[expanded_] != noId) expand(expanded_);
  }
}

std::vector<sat::Literal> Slice::assumptionsFor(const Probe& probe) {
  std::vector<sat::Literal> literals;
  for (const PackageId id : probe.insisted) literals.push_back(sat::yes(varOf(id)));
  for (const Target* target : probe.wanted) literals.push_back(sat::yes(switchFor(*target)));
  for (const std::string_view name : probe.loneNames) {
    if (loneGuards_.contains(name)) literals.push_back(sat::yes(switchForLone(name)));
  }
  for (Var var = 1; !probe.confinedTo.empty() && var < packages_.size(); ++var) {
    if (packages_[var] == noId || catalog_[packages_[var]]->platform) continue;
    if (!probe.confinedTo.has(catalog_[packages_[var]]->owner)) literals.push_back(sat::no(var));
  }
  return literals;
}

/// Only the target's candidates that the slice has can meet it.
Var Slice::switchFor(const Target& target) {
  const auto [known, isNew] = targetPositions_.try_emplace(&target, static_cast<std::uint32_t>(targets_.size()));
  if (!isNew) return switches_[known->second];
  targets_.push_back(&target);
  options_.clear();
  for (const PackageId id : target.candidates) {
    if (varOf(id) != noId) options_.push_back(varOf(id));
  }
  require({Rule::requested, noId, known->second}, switches_.emplace_back(addHelper()), options_);
  return switches_.back();
}

Var Slice::switchForLone(std::string_view name) {
  const auto [known, isNew] = loneSwitches_.try_emplace(name);
  if (isNew) {
    const Var guard = loneGuards_.at(name);
    known->second = addHelper();
    require({Rule::oneVersion, packages_[guardedBy(guard).front()], Rule::byUpgrade}, known->second, guard);
  }
  return known->second;
}

Var Slice::addPackage(PackageId id) {
  const Var var = formula_.addVar();
  packages_.append(id);
  vars_.insert(id, var);
  return var;
}

void Slice::reachAll(std::span<const PackageId> ids) {
  options_.resize(ids.size());
  for (std::size_t at = 0; at < ids.size(); ++at) options_[at] = reach(ids[at]);
}

void Slice::keepOut(Rule::Type type, PackageId id, std::uint32_t index) {
  forbid({type, id, index}, std::array{reach(id)});
}

void Slice::addRequest() {
  for (const Target& target : task_.wanted) {
    reachAll(target.candidates);
    switchFor(target);
  }
  for (const Target& target : task_.unwanted) {
    // Replacing a provider must not bring the package back in another version that the spec covers.
    for (const PackageId id : findTarget(*task_.context, target.text).candidates) {
      if (!task_.installedOnly || task_.isInstalled(id)) keepOut(Rule::removal, catalog_[id]->owner);
    }
  }
  for (const auto& [id, index] : optionals_.toTry) {
    trials_.push_back(addHelper());
    require({}, trials_.back(), reach(id));
    task_.providersFor(id, catalog_[id].requirements()[index], providers_);
    reachAll(providers_);
    require({}, trials_.back(), options_);
  }
}

bool Slice::ruleOut(const PackageView& package) {
  const PackageId id = package.id();
  const bool suspect = package->shadowed || package->defective || !task_.excluded.empty() || !task_.withdrawn.empty() ||
                       !task_.outOfRange.empty();
  if (!suspect || package.isVariant() || task_.isInstalled(id)) return false;
  if (task_.withdrawn.has(id)) {
    keepOut(Rule::withdrawn, id, task_.withdrawn.find(id));
  } else if (task_.excluded.has(id)) {
    keepOut(Rule::excluded, id, task_.excluded.find(id));
  } else if (task_.outOfRange.has(id)) {
    keepOut(Rule::outOfRange, id, task_.outOfRange.find(id));
  } else if (task_.isShadowed(package)) {
    keepOut(Rule::shadowed, id);
  } else if (package->defective) {
    keepOut(Rule::defect, id);
  } else {
    return false;
  }
  return true;
}

void Slice::expand(Var var) {
  const PackageView package = catalog_[packages_[var]];
  if (package->platform) return;
  if (package.isVariant()) {
    require({}, var, reach(package->owner));
  } else if (catalog_.mayHaveNamesake(package)) {
    namesakes_.push_back(package.id());
  }
  if (ruleOut(package)) return;
  if (package->variants > 0) {
    providers_.clear();
    for (PackageId id = package.id() + 1; id <= package.id() + package->variants; ++id) {
      if (!task_.installedOnly || task_.isInstalled(id)) providers_.push_back(id);
    }
    if (task_.ranking.oldestFirst) std::ranges::reverse(providers_);
    reachAll(providers_);
    if (!options_.empty()) require({}, var, options_);
  }
  const auto requirements = package.requirements();
  for (std::uint32_t index = 0; index < requirements.size(); ++index) {
    const RequirementRecord& requirement = requirements[index];
    if (repels(requirement.kind)) {
      if (!catalog_.isIdle(requirement)) conflicts_.emplace_back(package.id(), index);
    } else if (!requirement.optional || optionals_.toMeet.contains({package.id(), index})) {
      if (task_.imports != Task::Imports::none && isWaived(task_, package, index)) continue;
      const Rule rule{Rule::requirement, package.id(), index};
      if (!countsBindings_ || !addBindable(var, rule, requirement)) addRequirement(var, rule, requirement);
    }
  }
}

void Slice::addRequirement(Var var, const Rule& rule, const RequirementRecord& requirement) {
  const bool sameForAll = task_.policy.providers.empty() && !task_.installedOnly;
  if (const Var shared = sharedNeeds_.find(requirement.need);
      shared != noId && sameForAll && !task_.isInstalled(rule.package)) {
    return require(rule, var, shared);
  }
  const auto matches = catalog_.matches(requirement.need);
  if (sameForAll && matches.size() == 1 && !matches.front().outranked) {
    if (matches.front().package != rule.package) require(rule, var, reach(matches.front().package));
    return;
  }
  if (sameForAll && matches.size() >= manyMatches && !(matches.back().outranked && task_.isInstalled(rule.package))) {
    Var shared = sharedNeeds_.find(requirement.need);
    const auto isRankedAlready = [&] {
      return task_.ranking == Ranking{} && task_.policy.prefer.empty() && !catalog_.hasReplacers() &&
             !matches.back().outranked;
    };
    if (shared == noId && isRankedAlready()) shared = shareList(requirement.need, matches);
    if (shared != noId) return require(rule, var, shared);
  }

  const bool shareable = task_.providersFor(rule.package, requirement, providers_) && sameForAll;
  if (task_.installedOnly && providers_.empty()) return;  // a removal is not to blame for what was unmet before it
  reachAll(providers_);
  if (task_.installedOnly && task_.cascade == Cascade::all) {
    for (const PackageId id : providers_) {
      if (catalog_[id]->owner != rule.package) require(rule, var, reach(catalog_[id]->owner));
    }
  }
  if (shareable && providers_.size() >= manyMatches) {
    const Var shared = addHelper();
    if (sharedNeeds_.find(requirement.need) == noId) sharedNeeds_.insert(requirement.need, shared);
    definitions_.emplace_back(shared, formula_.clauses());
    require({Rule::structure, noId, Rule::sharedList}, shared, options_);
    require(rule, var, shared);
  } else if (!contains(options_, var)) {
    require(rule, var, options_);
  }
}

/// The quick way to a shared list, for matches that are the providers as they stand.
Var Slice::shareList(NeedId need, std::span<const Match> matches) {
  const sat::ClauseId list = formula_.clauses();
  sat::Literal* const first = formula_.addBlank(matches.size() + 1);
  sat::Literal* next = first + 1;
  if (const std::uint32_t* const known = vars_.array()) {
    for (const Match match : matches) {
      const Var var = known[match.package];
      *next++ = sat::yes(var != noId ? var : addPackage(match.package));
    }
  } else {
    for (const Match match : matches) *next++ = sat::yes(reach(match.package));
  }
  const Var shared = addHelper();
  *first = sat::no(shared);
  rules_.append({Rule::structure, noId, Rule::sharedList});
  sharedNeeds_.insert(need, shared);
  definitions_.emplace_back(shared, list);
  return shared;
}

Var Slice::allowOne(std::span<const Var> vars) {
  const Var guard = formula_.addVar();
  formula_.atMostOne(guard, vars);
  rules_.append(formula_.clauses() - rules_.size(), {Rule::structure, noId, Rule::versionLadder});
  packages_.append(formula_.vars() - packages_.size(), noId);
  guarded_.insert(guard, static_cast<std::uint32_t>(guardedExtents_.size()));
  guardedExtents_.push_back({static_cast<std::uint32_t>(guardedVars_.size()), static_cast<std::uint32_t>(vars.size())});
  guardedVars_.insert(guardedVars_.end(), vars.begin(), vars.end());
  return guard;
}

std::span<const Var> Slice::guardedBy(Var guard) const {
  const Extent extent = guarded_.has(guard) ? guardedExtents_[guarded_.find(guard)] : Extent();
  return std::span(guardedVars_).subspan(extent.first, extent.count);
}

void Slice::addVersionRules(std::span<const PackageId> versions) {
  reachAll(versions);
  const bool allExclusive = std::ranges::all_of(versions, [&](PackageId id) { return catalog_[id]->exclusive; });
  for (std::size_t at = 0; at < versions.size(); ++at) {
    if (allExclusive || !catalog_[versions[at]]->exclusive) continue;
    for (const Var other : options_) {
      if (other != options_[at])
        forbid({Rule::oneVersion, versions[0], Rule::byFormat}, std::array{options_[at], other});
    }
  }
  std::vector<Var> singletons;
  for (std::size_t at = 0; at < versions.size(); ++at) {
    if (catalog_[versions[at]]->singleton) singletons.push_back(options_[at]);
  }
  if (singletons.size() > 1) {
    require({Rule::oneVersion, versions.front(), Rule::bySingleton}, always, allowOne(singletons));
  }
  // Versions that all conflict with each other need no guard to keep them apart.
  if (!allExclusive && !task_.policy.singleVersion && mutualRivals_.find(versions.front()) == versions.size()) return;
  const std::string_view name = catalog_[versions.front()].name();
  const Var guard = allowOne(options_);
  loneGuards_.emplace_hint(loneGuards_.end(), name, guard);
  if (allExclusive || task_.policy.singleVersion) {
    loneSwitches_.emplace(name, always);
    const auto why = allExclusive ? Rule::byFormat : Rule::byFlag;
    require({Rule::oneVersion, versions.front(), why}, always, guard);
  }
}

std::vector<PackageId> Slice::optionsOf(sat::ClauseId clause) const {
  std::vector<PackageId> options;
  for (const sat::Literal literal : formula_[clause]) {
    if (!sat::isYes(literal)) continue;
    const Var var = sat::varOf(literal);
    if (packageOf(var) != noId) {
      options.push_back(packageOf(var));
      continue;
    }
    for (const auto& [helper, list] : withKey(definitions_, var, &std::pair<Var, sat::ClauseId>::first)) {
      const std::vector<PackageId> listed = optionsOf(list);
      options.insert(options.end(), listed.begin(), listed.end());
    }
  }
  return options;
}

std::vector<PackageId> Slice::members(const sat::Model& model) const {
  std::vector<PackageId> members;
  members.reserve(packages_.size());
  for (Var var = 1; var < packages_.size(); ++var) {
    if (model[var] != 0 && packages_[var] != noId) members.push_back(packages_[var]);
  }
  return members;
}

}  // namespace farsolve
