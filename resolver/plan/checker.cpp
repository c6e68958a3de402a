#include "resolver/plan/checker.hpp"

#include <stdexcept>

#include "resolver/model/text.hpp"
#include "resolver/plan/imports.hpp"

namespace farsolve {
namespace {

void checkRequirements(const Catalog& catalog, const Selection& selection, const PackageView& package,
                       std::vector<Fault>& faults) {
  const auto requirements = package.requirements();
  for (std::uint32_t index = 0; index < requirements.size(); ++index) {
    const RequirementRecord& requirement = requirements[index];
    if (requirement.optional || catalog.isIdle(requirement)) continue;
    bool met = false;
    for (const Match match : catalog.matches(requirement.need)) {
      if (!selection.has(match.package)) continue;
      met = true;
      if (!repels(requirement.kind)) break;
      if (catalog[match.package]->owner != package->owner) {
        faults.push_back({Fault::conflict, package.id(), index, match.package});
      }
    }
    if (!met && !repels(requirement.kind) && !isBound(catalog, selection, package, requirement) &&
        !isImport(catalog, requirement))
      faults.push_back({Fault::unmet, package.id(), index});
  }
}

[[noreturn]] void reject(const std::string& why) {
  throw std::logic_error("internal error: the solver's plan is wrong (" + why + "); nothing was changed");
}

}  // namespace

std::vector<Fault> findFaults(const Catalog& catalog, const Selection& selection) {
  std::vector<Fault> faults;
  for (const PackageId id : selection.members()) {
    const PackageView package = catalog[id];
    if (package->platform) continue;
    checkRequirements(catalog, selection, package, faults);
    if (package.isVariant() && !selection.has(package->owner)) faults.push_back({Fault::noOwner, id});
    bool hasVariant = package->variants == 0;
    for (PackageId variant = 1; variant <= package->variants; ++variant) hasVariant |= selection.has(id + variant);
    if (!hasVariant) faults.push_back({Fault::noVariant, id});
    if ((!package->exclusive && !package->singleton) || package.isVariant() || !catalog.mayHaveNamesake(package))
      continue;
    for (const PackageId other : catalog.named(package.name())) {
      const bool clash = package->exclusive || catalog[other]->singleton;
      if (other != id && clash && selection.has(other)) faults.push_back({Fault::sideBySide, id, 0, other});
    }
  }
  return faults;
}

void confirmPlan(const Task& task, const Selection& selection) {
  const Catalog& catalog = task.catalog();
  std::vector<Fault> faults = findFaults(catalog, selection);
  if (!faults.empty() && task.installedOnly) {
    const std::vector<Fault> before = findFaults(catalog, installedSelection(*task.context, task.installedAt));
    std::erase_if(faults, [&](const Fault& fault) { return contains(before, fault); });
  }
  if (!faults.empty()) reject("it breaks " + catalog[faults.front().package].label());
  for (const WireRef& wire : selection.wiring) {
    if (selection.has(wire.package) && wire.provider != noId && !selection.has(wire.provider)) {
      reject("it wires " + catalog[wire.package].label() + " to a package that it lacks");
    }
  }
  for (const Target& target : task.wanted) {
    if (selection.firstOf(target.candidates) == noId) reject("it lacks " + target.text);
  }
  for (const Target& target : task.unwanted) {
    if (selection.firstOf(target.candidates) != noId) reject("it keeps " + target.text);
  }
  for (const Installed& package : task.context->installed) {
    const auto keepsHold = [&](PackageId id) { return selection.has(id) && task.holdAdmits(package, id); };
    if (package.held && std::ranges::none_of(catalog.named(catalog[package.id].name()), keepsHold))
      reject("it drops the held " + catalog[package.id].label());
  }
}

}  // namespace farsolve
