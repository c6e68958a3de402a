#include "resolver/explain/problem.hpp"

#include <fmt/format.h>

#include <array>

#include "resolver/catalog/wording.hpp"
#include "resolver/explain/missing.hpp"
#include "resolver/explain/spelling.hpp"
#include "resolver/explain/tree.hpp"
#include "resolver/model/text.hpp"

namespace farsolve {
namespace {

constexpr std::size_t usualLine = 200;
constexpr std::size_t mostAdvice = 3;

std::string_view verbOf(Command command) {
  return command == Command::install ? "install" : command == Command::upgrade ? "upgrade" : "remove";
}

void addReason(Diagnosis& diagnosis, Reason reason) {
  std::string& summary = diagnosis.problem.summary;
  summary += (summary.empty() ? "" : " ") + reason.summary;
  diagnosis.problem.reasons.push_back(std::move(reason));
}

/// Returns the question to append to a summary.
std::string suggest(Leads& leads, const Target& target, const std::string& spelling) {
  if (spelling.empty()) return "";
  std::string spec = target.text;
  leads.spellings[target.text] = spec.replace(spec.find(target.atom.name), target.atom.name.size(), spelling);
  return fmt::format(" Did you mean {}?", spelling);
}

std::string nameOf(const Catalog& catalog, const Target& target) {
  return target.byName() && target.candidates.size() == 1 ? catalog[target.candidates.front()].label() : target.text;
}

/// A project and an override decide what installed packages require. So they can be at fault without being cited.
bool rewritesRoot(const Task& task) {
  const auto isProject = [&](const auto& file) { return task.catalog()[file.second].format() == projectFormat; };
  return !task.policy.overrides.empty() || std::ranges::any_of(task.context->files, isProject);
}

/// "Cannot install A 1.0". Sets `subject` to the packages that it is about, if they are versions of one name.
/// It leaves out a request that the cause will quote, if there is another.
std::string headline(const Task& task, const std::vector<Link>& links, const Target* quoted,
                     std::vector<PackageId>& subject) {
  const Catalog& catalog = task.catalog();
  std::vector<std::string> names;
  const auto isRequest = [](const Link& link) {
    return link.type() == Rule::requested && link.target().role != Target::floor;
  };
  if (std::ranges::count_if(links, isRequest) < 2) quoted = nullptr;
  for (const Link& link : links) {
    if (isRequest(link) && &link.target() != quoted) {
      subject = link.target().byName() ? link.objects() : std::vector<PackageId>();
      names.push_back(subject.size() == 1 ? catalog[subject.front()].label() : link.need());
    } else if (link.type() == Rule::removal && task.isInstalled(link.subjects().front())) {
      subject = link.subjects();
      names.push_back(foldPackages(catalog, subject, Folding::bracketed));
    }
  }
  if (names.size() != 1) subject.clear();
  if (names.empty() && rewritesRoot(task)) {
    for (const Target& target : task.wanted) {
      if (target.role != Target::floor) appendOnce(names, nameOf(catalog, target));
    }
  }
  if (names.empty()) return fmt::format("Cannot {} anything while the root is as it is", verbOf(task.command));
  return fmt::format("Cannot {}{} {}{}", verbOf(task.command), task.command == Command::upgrade ? " to" : "",
                     listOf(names, 3), names.size() > 1 ? " together" : "");
}

/// The headline and the first cause. The tree has the others, and the versions that a long line does without.
std::string firstLine(const Task& task, const std::vector<Link>& links, const Target* quoted) {
  std::vector<PackageId> subject;
  const std::string head = headline(task, links, quoted, subject);
  const auto causeOf = [&](bool namesOnly) {
    return summarise(findCauses(task, links, subject, namesOnly), &Cause::sentence, 0);
  };
  std::string cause = causeOf(false);
  if (head.size() + cause.size() > usualLine) cause = causeOf(true);
  const bool needsRoom = head.size() + cause.size() > usualLine && task.command == Command::install &&
                         std::ranges::count(links, Rule::requested, &Link::type) > (quoted == nullptr ? 1 : 2);
  return fmt::format("{}: {}.", needsRoom ? "Cannot install these together" : head, cause);
}

/// A statement may join versions that nothing is there for with others that only lead on to those. Then the gap is the
/// cause, and needs a link of its own.
std::vector<Link> linksWithGapsApart(const Slice& slice, const Core& core) {
  std::vector<Link> links;
  for (const Statement& statement : core.statements) {
    std::array<std::vector<sat::ClauseId>, 2> parts;
    for (const sat::ClauseId clause : statement.clauses)
      parts.at(slice.rule(clause).type == Rule::requirement && slice.optionsOf(clause).empty() ? 1 : 0)
          .push_back(clause);
    for (const std::vector<sat::ClauseId>& clauses : parts) {
      if (!clauses.empty()) links.emplace_back(slice, core, clauses);
    }
  }
  return links;
}

void addProof(Solver& solver, const Probe& probe, Depth depth, Diagnosis& diagnosis) {
  const Task& task = solver.task();
  const Catalog& catalog = task.catalog();
  const Core core = findCore(solver, probe);
  const Slice& slice = solver.slice();
  std::vector<Link> links;
  links.reserve(core.statements.size());
  for (const Statement& statement : core.statements) links.emplace_back(slice, core, statement.clauses);

  diagnosis.causes = findCauses(task, links, {});
  if (diagnosis.causes.empty()) {
    links = linksWithGapsApart(slice, core);
    diagnosis.causes = findCauses(task, links, {});
  }
  Reason reason{firstLine(task, links, diagnosis.causes.empty() ? nullptr : diagnosis.causes.front().quotedRequest)};
  reason.cause = diagnosis.cause = summarise(diagnosis.causes, &Cause::sentence, usualLine);
  diagnosis.rootCause = summarise(diagnosis.causes, &Cause::root, usualLine);

  Leads& leads = diagnosis.leads;
  std::string question;
  for (const Link& link : links) {
    if (link.type() == Rule::nogood) appendOnce(leads.nogoodKinds, link.nogood().kind);
    if (link.type() == Rule::held || link.type() == Rule::frozen)
      appendOnce(leads.heldNames, catalog[link.rule().package].name());
    if (link.type() == Rule::held || link.type() == Rule::installed)
      diagnosis.keptInPlace.push_back(link.rule().package);
    if (link.type() == Rule::frozen) diagnosis.keptInPlace.push_back(link.rule().index);
    if (link.type() != Rule::requested) continue;
    if (link.target().role == Target::floor) {
      diagnosis.keptInPlace.push_back(link.target().candidates.back());
      continue;
    }
    const Target& target = leads.targets.emplace_back(link.target());
    if (target.candidates.empty() && link.nearMisses().lines.empty()) {
      question = suggest(leads, target, likelySpelling(catalog, target.atom));
    }
  }
  reason.summary += question;
  const std::size_t adviceBefore = leads.advice.size();
  for (const Cause& cause : diagnosis.causes) {
    if (question.empty() && !cause.advice.empty() && leads.advice.size() < adviceBefore + mostAdvice)
      appendOnce(leads.advice, cause.advice);
  }
  if (!diagnosis.causes.empty() && diagnosis.causes[0].overrider != noId)
    appendOnce(leads.overriders, diagnosis.causes[0].overrider);
  if (depth == Depth::full) {
    for (const Link& link : links) reason.facts.push_back(link.fact());
    reason.tree = drawProof(slice, core, diagnosis.problem.graph);
    if (reason.tree.size() == 1) reason.tree.clear();  // it would only repeat the summary
    reason.missing = alsoMissing(slice, links);
  }
  addReason(diagnosis, std::move(reason));
}

void addProofs(Solver& solver, const Probe& probe, Depth depth, Diagnosis& diagnosis) {
  Probe part = probe;
  part.wanted.clear();
  if (probe.wanted.size() < 2 || !solver.allows(part)) return addProof(solver, probe, depth, diagnosis);
  std::vector<const Target*> others;
  for (const Target* target : probe.wanted) {
    part.wanted = {target};
    if (solver.allows(part)) {
      others.push_back(target);
    } else {
      addProof(solver, part, depth, diagnosis);
    }
  }
  // Each proof takes its targets out, so that a second clash among the rest gets its own.
  for (part.wanted = others; !solver.allows(part);) {
    addProof(solver, part, depth, diagnosis);
    std::erase_if(part.wanted, [&](const Target* target) {
      return std::ranges::count(diagnosis.leads.targets, target->text, &Target::text) > 0;
    });
  }
}

}  // namespace

Diagnosis explain(Solver& solver, const Probe& probe, Depth depth) {
  Diagnosis diagnosis;
  addProof(solver, probe, depth, diagnosis);
  return diagnosis;
}

Diagnosis diagnose(Solver& solver, const Probe& probe, Depth depth) {
  const Task& task = solver.task();
  Diagnosis diagnosis;
  try {
    addProofs(solver, probe, depth, diagnosis);
  } catch (const sat::OutOfTime&) {
    if (diagnosis.problem.reasons.empty()) {
      diagnosis.rootCause = diagnosis.cause = "it is proven impossible, but time ran out before the reason was found";
      addReason(diagnosis, {.summary = fmt::format("Cannot {} this: {}.", verbOf(task.command), diagnosis.cause),
                            .cause = diagnosis.cause});
    }
  }
  return diagnosis;
}

Diagnosis diagnoseObjections(const Task& task, std::span<const Nogood> objections) {
  std::vector<std::string> specs(task.unwanted.size());
  std::ranges::transform(task.unwanted, specs.begin(), &Target::text);
  const std::string subject = specs.empty() ? "what is no longer needed" : listOf(specs);
  Diagnosis diagnosis;
  for (const Nogood& objection : objections) {
    diagnosis.leads.nogoodKinds.push_back(objection.kind);
    addReason(diagnosis, {.summary = fmt::format("Cannot remove {}: {}.", subject, objection.text),
                          .facts = {{"linkage", objection.text, {}}},
                          .cause = objection.text});
  }
  return diagnosis;
}

Diagnosis diagnoseNotInstalled(const Task& task) {
  const Catalog& catalog = task.catalog();
  std::vector<PackageId> installed;
  for (const Installed& package : task.context->installed) installed.push_back(package.id);
  Diagnosis diagnosis;
  for (const Target& target : task.notInstalled) {
    std::vector<PackageId> others = catalog.named(target.atom.name);
    std::erase_if(others, [&](PackageId id) { return !task.isInstalled(id); });
    const std::string what = describe(catalog, {&target.atom, 1});
    const std::string why = !target.byName() ? "no installed package provides it"
                            : others.empty() ? "it is not installed"
                                             : fmt::format("only {} {} installed", foldPackages(catalog, others),
                                                           takesPlural(catalog, others) ? "are" : "is");
    const std::string spelling =
        others.empty() && target.byName() ? likelySpelling(catalog, target.atom.name, installed) : "";
    diagnosis.leads.targets.push_back(target);
    addReason(diagnosis, {.summary = fmt::format("Cannot {} {}: {}.{}", verbOf(task.command), what, why,
                                                 suggest(diagnosis.leads, target, spelling)),
                          .facts = {{"not-installed", what + " is not installed", {}}},
                          .cause = what + " is not installed"});
  }
  return diagnosis;
}

}  // namespace farsolve
