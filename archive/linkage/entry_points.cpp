#include "archive/linkage/entry_points.hpp"

#include "archive/formats/package_format.hpp"
#include "archive/linkage/project_classes.hpp"

namespace farsolve {
namespace {

/// By convention, what lies in a Java package `internal` is no API, however public it is.
bool isEntryPoint(const jvm::ClassIndex& archive, const jvm::ClassInfo& type) {
  const bool isApi =
      archive.isNameable(type) && !type.isLocal && type.name.find("/internal/") == std::string_view::npos;
  return isApi || type.tooNew || type.find("main", "([Ljava/lang/String;)V") != nullptr;
}

}  // namespace

std::map<PackageId, std::vector<PackageId>> requestedMembers(const Task& task, const Selection& selection) {
  const Catalog& catalog = task.catalog();
  std::set<std::string_view> askedFor;
  for (const Installed& each : task.context->installed) {
    if (each.askedFor) askedFor.insert(catalog[each.id].name());
  }
  std::map<PackageId, std::vector<PackageId>> requested;
  std::vector<PackageId> pending;
  std::vector<PackageId> projects = selection.members();
  std::erase_if(projects, [&](PackageId id) { return !isCompiledProject(catalog[id]); });
  const Selection usedByProject = projects.empty() ? Selection({}) : reachedFrom(catalog, selection, projects);
  for (const PackageId id : selection.members()) {
    const PackageView package = catalog[id];
    if (usedByProject.has(id) && isOnClassPath(package)) continue;
    if (task.isWanted(id) || askedFor.contains(package.name()) || formatNamed(package.format()).hasDefinitions)
      pending.push_back(requested.try_emplace(package->owner).first->first);
  }
  for (std::size_t at = 0; at < pending.size(); ++at) {
    const PackageId id = pending[at];
    if (hasClasses(catalog[id])) continue;
    std::vector<PackageId> above = requested.at(id);
    above.push_back(id);
    forEachProvider(catalog, selection, catalog[id], [&](const RequirementRecord&, PackageId provider) {
      if (requested.try_emplace(catalog[provider]->owner, above).second) pending.push_back(catalog[provider]->owner);
    });
  }
  return requested;
}

std::vector<jvm::ReachedFinding> reachedFindings(const Task& task, const Selection& selection,
                                                 std::span<const PackageId> consumers, PlanClasses& classes,
                                                 PlanLoaders& loaders) {
  const auto requested = requestedMembers(task, selection);
  jvm::Reachability reachability;
  for (const PackageId id : consumers) {
    const jvm::ClassIndex& own = classes.of(id);
    const PlanLoader& loader = loaders.of(id);
    for (const auto& [service, provider] : own.services) {
      if (const jvm::Loaded type = loader.find(provider)) reachability.addService(service, type);
    }
    const auto enter = [&](std::string_view name) {
      // A copy that another package shadows is never loaded.
      if (const jvm::Loaded type = loader.find(name); type.origin == id && type) reachability.addEntryPoint(type);
    };
    if (requested.contains(id) || task.catalog()[id]->wired) std::ranges::for_each(own.entryPoints, enter);
    if (!requested.contains(id)) continue;
    for (const jvm::ServiceProvider& each : own.services) enter(each.provider);
    const bool isProject = isCompiledProject(task.catalog()[id]);
    for (const jvm::ClassInfo& type : own.classes) {
      if (isProject) {
        reachability.addEntryPoint(loaders.load(id, type), jvm::Reachability::Exposure::everything);
      } else if (isEntryPoint(own, type))
        enter(type.name);
    }
  }
  std::vector<jvm::ReachedFinding> findings = std::move(reachability).findings();
  for (jvm::ReachedFinding& each : findings) {
    for (const auto& [id, above] : requested) {
      if (each.origins.contains(id)) each.origins.insert(above.begin(), above.end());
    }
  }
  return findings;
}

}  // namespace farsolve
