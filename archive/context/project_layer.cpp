#include "archive/context/project_layer.hpp"

#include <fmt/format.h>

#include "adl/osgi/platform.hpp"
#include "resolver/model/text.hpp"

namespace farsolve {
namespace {

/// Without the platform.
std::vector<PackageId> packagesMeeting(const Catalog& catalog, std::span<const Atom> need) {
  std::vector<PackageId> ids;
  for (const Match match : catalog.matches(need)) {
    if (!catalog[match.package]->platform) appendOnce(ids, catalog[match.package]->owner);
  }
  return ids;
}

Description newestFramework(const Requirement& wanted, const SourceSet& sources) {
  sources.requireAll();
  const Catalog& catalog = *sources.catalog();
  const std::vector<PackageId> found = packagesMeeting(catalog, wanted.alternatives);
  if (!found.empty()) {
    return catalog[std::ranges::max(found,
                                    [&](PackageId left, PackageId right) {
                                      return compareVersions(VersionOrder::osgi, catalog[left].version(),
                                                             catalog[right].version()) < 0;
                                    })]
        .describe();
  }
  const Atom& atom = wanted.alternatives.front();
  std::vector<std::string_view> versions;
  for (const PackageId id : catalog.named(atom.name)) versions.push_back(catalog[id].version());
  throw RefusalError(fmt::format(
      "Cannot resolve {}: no source has the framework {}{}{} (-runfw, line {}){}. Name its repository with --repo, or "
      "its jar with --system.",
      wanted.file, atom.name, atom.range.empty() ? "" : " ", atom.range, wanted.line,
      versions.empty() ? "" : fmt::format(", only {}", fmt::join(versions, ", "))));
}

/// A requirement with the place of another, and with no alternatives yet.
Requirement beside(const Requirement& origin) { return {.file = origin.file, .line = origin.line}; }

Atom identityOf(const PackageView& package) {
  return {std::string(identitySpace), std::string(package.name()), fmt::format("[{0},{0}]", package.version())};
}

bool counts(const bnd::RunRequirement& entry, const Policy& policy) {
  return entry.effective.empty() || std::ranges::any_of(policy.effective, [&](std::string_view time) {
           return takeUntil(time, ';') == entry.effective;
         });
}

void addRequirements(Description& package, const Catalog& catalog, const bnd::RunRequirement& entry) {
  package.relations.requirements.push_back(entry.requirement);
  if (!entry.isMultiple) return;
  std::map<std::string_view, Requirement> byName;
  for (const PackageId id : packagesMeeting(catalog, entry.requirement.alternatives)) {
    Requirement& each = byName.try_emplace(catalog[id].name(), beside(entry.requirement)).first->second;
    each.alternatives.push_back(identityOf(catalog[id]));
    each.optional = each.greedy = true;
  }
  for (auto& [name, each] : byName) package.relations.requirements.push_back(std::move(each));
}

}  // namespace

std::optional<ProjectRuntime> runtimeOf(const Project& project, const SourceSet& sources) {
  const bnd::Runtime& stated = project.runtime;
  if (!stated.isStated()) return std::nullopt;
  ProjectRuntime runtime{.javaRelease = stated.javaRelease, .provided = stated.provided};
  if (stated.framework) runtime.framework = [&] { return newestFramework(*stated.framework, sources); };
  return runtime;
}

void addProject(ResolveContext& context, const Project& project, const Policy& policy) {
  const Catalog& catalog = *context.catalog;
  Description package{
      .name = project.file, .format = std::string(projectFormat), .location = project.file, .descriptor = project.file};
  package.source = noSource;
  for (const bnd::RunRequirement& entry : project.requirements) {
    if (counts(entry, policy)) addRequirements(package, catalog, entry);
  }

  std::map<PackageId, std::string> defects;
  const auto isInstalled = [&](PackageId id) { return std::ranges::count(context.installed, id, &Installed::id) > 0; };
  if (project.runtime.framework) {
    const Atom api{std::string(javaPackageSpace), std::string(osgi::frameworkPackage)};
    for (const PackageId id : packagesMeeting(catalog, {&api, 1})) {
      if (!isInstalled(id)) defects[id] = fmt::format("exports {}, which only the framework may", api.name);
    }
  }
  for (const Requirement& entry : project.blacklist) {
    for (const PackageId id : packagesMeeting(catalog, entry.alternatives)) {
      if (!isInstalled(id)) {
        defects[id] = fmt::format("is on the blacklist ({}:{})", entry.file, entry.line);
        continue;
      }
      Requirement& conflict = package.relations.requirements.emplace_back(beside(entry));
      conflict.alternatives = {identityOf(catalog[id])};
      conflict.kind = Kind::conflict;
    }
  }
  std::vector<Description> packages{std::move(package)};
  for (auto& [id, defect] : defects) packages.emplace_back(catalog[id].describe()).defect = std::move(defect);
  layOver(context, std::move(packages));
  project.adjust(context.defaults);  // so that a suggested command does not repeat what the project says
  context.files[project.file] = findExactly(*context.catalog, project.file, "");
}

}  // namespace farsolve
