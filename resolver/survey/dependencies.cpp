#include "resolver/survey/dependencies.hpp"

#include <fmt/format.h>

#include "resolver/catalog/wording.hpp"
#include "resolver/plan/checker.hpp"
#include "resolver/plan/task.hpp"

namespace farsolve {

std::vector<Dependency> dependenciesIn(const ResolveContext& context) {
  const Catalog& catalog = *context.catalog;
  const Selection root = installedSelection(context, installedPositions(context));
  std::vector<Dependency> dependencies;
  for (const PackageId id : root.members()) {
    const PackageView package = catalog[id];
    forEachProvider(catalog, root, package, [&](const RequirementRecord& requirement, PackageId provider) {
      const bool repeatsOwner = package.isVariant() && requirement.kind == Kind::inheritance;
      if (catalog[provider]->owner != package->owner && !repeatsOwner && !catalog[provider]->platform &&
          !package->platform) {
        dependencies.push_back({package->owner, catalog[provider]->owner, id, &requirement});
      }
    });
  }
  return dependencies;
}

std::string lostWishOf(const ResolveContext& context, const Dependency& dependency) {
  const PackageView to = (*context.catalog)[dependency.to];
  const std::string wish = context.wishOf((*context.catalog)[dependency.from], to.name());
  return wish == to.version() || wish.find_first_of("[(") == 0 ? "" : wish;
}

std::string linkText(const Catalog& catalog, const Dependency& dependency) {
  const PackageView provider = catalog[dependency.to];
  const RequirementRecord& requirement = *dependency.requirement;
  const Atom atom = catalog.alternatives(requirement.need).front();
  if (!namesPackages(atom.space) || atom.name != provider.name()) {
    return fmt::format("{}, {} by {}", describe(catalog, requirement),
                       provides(catalog, provider.id(), requirement) ? "provided" : "bound", provider.label());
  }
  return fmt::format("{} {}", requirement.optional ? "can use" : verbOf(requirement.kind), provider.label());
}

ResolveContext rootAfter(const Resolution& plan) {
  ResolveContext root{plan.catalog, plan.after};
  for (const PackageId id : plan.projects) root.installed.push_back({id, true});
  return root;
}

}  // namespace farsolve
