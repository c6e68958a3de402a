#include "resolver/plan/imports.hpp"

#include "resolver/plan/solver.hpp"

namespace farsolve {

bool isImport(const Catalog& catalog, const RequirementRecord& requirement) {
  if (requirement.kind != Kind::plain || !catalog.seeks(importSpace)) return false;
  const std::vector<Atom> alternatives = catalog.alternatives(requirement.need);
  return !alternatives.empty() && alternatives.front().space == importSpace;
}

bool hasImports(const Catalog& catalog, PackageId id) {
  return std::ranges::any_of(catalog[id].requirements(),
                             [&](const RequirementRecord& each) { return isImport(catalog, each); });
}

bool isWaived(const Task& task, const PackageView& package, std::uint32_t index) {
  const RequirementRecord& requirement = package.requirements()[index];
  if (!isImport(task.catalog(), requirement)) return false;
  const auto matches = task.catalog().matches(requirement.need);
  const bool hasDoneWithout = task.isInstalled(package.id()) && !task.isWanted(package.id()) &&
                              std::ranges::none_of(matches, [&](Match each) { return task.isInstalled(each.package); });
  return task.imports == Task::Imports::ignored || matches.empty() || hasDoneWithout ||
         task.waivedImports.contains({package.id(), index});
}

std::optional<Task> withImportWaived(Solver& solver, Learnt& learnt) {
  const Task& task = solver.task();
  if (task.imports != Task::Imports::followed || task.command == Command::remove) return std::nullopt;
  const Catalog& catalog = task.catalog();
  const auto topicOf = [&](const Nogood& each) {
    return std::pair(each.packages[0], catalog[each.packages[1]].name());
  };
  std::optional<Task> relaxed;
  bool isEnforced = false;
  for (const sat::ClauseId clause : solver.refutation(Probe::of(task))) {
    const Rule& rule = solver.slice().rule(clause);
    if (rule.type == Rule::requirement && isImport(catalog, catalog[rule.package].requirements()[rule.index]))
      relaxed.emplace(task).waivedImports.emplace(rule.package, rule.index);
    if (rule.type != Rule::nogood) continue;
    const Nogood& nogood = solver.learnt().nogoods[rule.index];
    isEnforced |= nogood.kind == Nogood::Kind::linkage;
    if (nogood.kind != Nogood::Kind::unsatisfied) continue;
    // A provider that falls short is better than none.
    relaxed.emplace(task).unsatisfiedImports.insert(topicOf(nogood));
    std::erase_if(learnt.nogoods, [&](const Nogood& each) {
      return each.kind == Nogood::Kind::unsatisfied && topicOf(each) == topicOf(nogood);
    });
    return relaxed;
  }
  return isEnforced ? std::nullopt : relaxed;
}

}  // namespace farsolve
