#include "archive/workspace/inventory.hpp"

#include "archive/formats/package_url.hpp"
#include "archive/workspace/locked_plan.hpp"
#include "resolver/model/text.hpp"
#include "resolver/plan/task.hpp"
#include "resolver/survey/dependency_tree.hpp"
#include "resolver/survey/queries.hpp"

namespace farsolve {
namespace {

/// The members of a root that a spec stands for.
std::vector<PackageId> membersFor(const ResolveContext& root, const std::string& spec) {
  std::vector<PackageId> ids = findTarget(root, spec).candidates;
  std::erase_if(ids, [&](PackageId id) { return std::ranges::count(root.installed, id, &Installed::id) == 0; });
  return ids;
}

}  // namespace

std::variant<std::vector<TreeLine>, Verdict> treeIn(const WorkspaceCore& core, const TreeOptions& options) {
  const auto isProject = [&](const std::string& spec) { return core.isProject(spec); };
  std::vector<std::string> names = options.specs;
  std::erase_if(names, isProject);
  const auto project = std::ranges::find_if(options.specs, isProject);
  ResolveContext root;
  std::vector<PackageId> tops;
  if (project != options.specs.end()) {
    // Beside a project, a name picks a part of its tree.
    auto [request, verdict] = resolveLocked(core, *project, options.policy, readLockOf(*project));
    request.explain = true;
    if (!std::holds_alternative<Plan>(verdict)) return planIn(core, request);
    const Resolution& plan = *std::get<Plan>(verdict).resolution;
    root = rootAfter(plan);
    if (names.empty() && !options.invert) tops = plan.projects;
    for (const std::string& name : names)
      std::ranges::copy(findPackages(root, name, Scope::installed), std::back_inserter(tops));
  } else {
    root = core.contexts().sourcesAndRoot();
    if (std::ranges::any_of(names, [&](const std::string& spec) { return membersFor(root, spec).empty(); })) {
      Verdict verdict = planIn(core, {.specs = names, .policy = options.policy, .warnOfBreaks = false});
      if (!std::holds_alternative<Plan>(verdict)) return verdict;
      root = rootAfter(*std::get<Plan>(verdict).resolution);
    }
    for (const std::string& spec : names) std::ranges::copy(membersFor(root, spec), std::back_inserter(tops));
  }
  root.wishOf = core.sourceSet().wishReader();
  return dependencyTree(root, tops, options);
}

std::vector<InventoryItem> inventoryIn(const WorkspaceCore& core, const std::string& project, const Policy& policy) {
  ResolveContext root;
  RootState recorded;
  if (project.empty()) {
    core.requireRoot();
    root = core.contexts().rootAmong({});
    recorded = core.view().state();
  } else {
    const Plan plan = lockedPlan(core, project, policy);
    root = {plan.resolution->catalog, plan.resolution->after};
    recorded = readLockOf(project).value_or(LockFile()).state;
  }
  std::vector<InventoryItem> items;
  for (const Installed& each : root.installed) {
    const PackageView package = (*root.catalog)[each.id];
    const InstalledPackage* record = findRecord(recorded, package.name(), package.version());
    const bool takesRecord = record != nullptr && (project.empty() || package.digest().empty());
    items.push_back({summarise(root, {&each.id, 1}).front(),
                     takesRecord ? record->digest : std::string(package.digest()), packageUrlOf(package),
                     package.describe().about});
  }
  const IdMap positions = installedPositions(root);
  for (const Dependency& each : dependenciesIn(root))
    appendOnce(items[positions.find(each.from)].dependencies, std::size_t{positions.find(each.to)});
  return items;
}

}  // namespace farsolve
