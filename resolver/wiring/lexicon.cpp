#include "resolver/wiring/lexicon.hpp"

#include "resolver/model/text.hpp"

namespace farsolve {

NameId Lexicon::intern(std::string_view name) {
  const auto [entry, isNew] = ids_.try_emplace(name, static_cast<NameId>(texts_.size()));
  if (isNew) texts_.push_back(name);
  return entry->second;
}

const std::vector<Lexicon::Export>& Lexicon::exportsOf(PackageId package) {
  const auto [entry, isNew] = exports_.try_emplace(package);
  if (!isNew) return entry->second;
  const PackageView view = catalog_[package];
  for (const CapabilityRecord& capability : view.capabilities()) {
    const KeyRecord& key = view.segment().keys[capability.key];
    if (view.text(key.space) == javaPackageSpace) entry->second.push_back({intern(view.text(key.name)), &capability});
  }
  return entry->second;
}

const std::vector<NameId>& Lexicon::usesOf(const CapabilityRecord& capability) {
  const auto [entry, isNew] = uses_.try_emplace(&capability);
  if (!isNew) return entry->second;
  for (std::string_view rest = catalog_[capability.package].text(capability.uses); !rest.empty();) {
    entry->second.push_back(intern(takeUntil(rest, ',')));
  }
  return entry->second;
}

NameId Lexicon::importOf(const PackageView& package, const RequirementRecord& requirement) {
  if (requirement.sight != Sight::package) return noId;
  if (const NameId known = imports_.find(requirement.need); known != noId) return known;
  const Segment& segment = package.segment();
  const auto atoms = segment.atoms[requirement.need - segment.firstNeed];
  if (atoms.empty()) return noId;
  return imports_.insert(requirement.need, intern(segment.text(segment.keys[atoms.front().key].name))).first;
}

}  // namespace farsolve
