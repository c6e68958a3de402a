#include "resolver/wiring/java_package_ids.hpp"

#include "resolver/model/text.hpp"

namespace farsolve {

NameId JavaPackageIds::intern(std::string_view name) {
  const auto [entry, isNew] = ids_.try_emplace(name, static_cast<NameId>(texts_.size()));
  if (isNew) texts_.push_back(name);
  return entry->second;
}

const std::vector<JavaPackageIds::Export>& JavaPackageIds::exportsOf(PackageId package) {
  const auto [entry, isNew] = exports_.try_emplace(package);
  if (!isNew) return entry->second;
  const PackageView view = catalog_[package];
  for (const CapabilityRecord& capability : view.capabilities()) {
    const KeyRecord& key = view.segment().keys[capability.key];
    if (view.text(key.space) == javaPackageSpace) entry->second.push_back({intern(view.text(key.name)), &capability});
  }
  return entry->second;
}

const std::vector<NameId>& JavaPackageIds::usesOf(const CapabilityRecord& capability) {
  const auto [entry, isNew] = uses_.try_emplace(&capability);
  if (!isNew) return entry->second;
  for (std::string_view rest = catalog_[capability.package].text(capability.uses); !rest.empty();) {
    entry->second.push_back(intern(takeUntil(rest, ',')));
  }
  return entry->second;
}

NameId JavaPackageIds::importOf(const PackageView& package, const RequirementRecord& requirement) {
  if (requirement.visibility != Visibility::package) return noId;
  if (const NameId known = imports_.find(requirement.need); known != noId) return known;
  const Segment& segment = package.segment();
  const auto atoms = segment.atoms[requirement.need - segment.firstNeed];
  if (atoms.empty()) return noId;
  return imports_.insert(requirement.need, intern(segment.text(segment.keys[atoms.front().key].name))).first;
}

std::vector<PackageId> JavaPackageIds::fragmentsTouching(PackageId host, NameId name) {
  std::vector<PackageId> touching;
  for (const PackageId id : fragments_.fragmentsOf(host)) {
    const PackageView fragment = catalog_[id];
    const auto mayBringIt = [&](const RequirementRecord& requirement) {
      return requirement.visibility == Visibility::exports || requirement.visibility == Visibility::reexport ||
             importOf(fragment, requirement) == name;
    };
    if (std::ranges::any_of(fragment.requirements(), mayBringIt) ||
        std::ranges::count(exportsOf(id), name, &Export::name) != 0)
      touching.push_back(id);
  }
  return touching;
}

}  // namespace farsolve
