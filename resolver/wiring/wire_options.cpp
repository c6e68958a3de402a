#include "resolver/wiring/wire_options.hpp"

#include "resolver/model/spaces.hpp"
#include "resolver/model/text.hpp"

namespace farsolve {

std::vector<PackageId> hostsOf(const Catalog& catalog, PackageId fragment) {
  std::vector<PackageId> hosts;
  const RequirementRecord* requirement = catalog[fragment]->wired ? hostRequirementOf(catalog[fragment]) : nullptr;
  if (requirement == nullptr) return hosts;
  for (const Match match : catalog.matches(requirement->need)) {
    // A fragment cannot be a host, whatever an index claims.
    if (hostRequirementOf(catalog[match.package]) == nullptr) hosts.push_back(match.package);
  }
  return hosts;
}

std::vector<PackageId> displacersOf(const Catalog& catalog, PackageId fragment, PackageId host) {
  std::vector<PackageId> newer = catalog.named(catalog[fragment].name());
  newer.erase(std::ranges::find(newer, fragment), newer.end());
  std::erase_if(newer, [&](PackageId id) { return !contains(hostsOf(catalog, id), host); });
  return newer;
}

bool isHosted(const Catalog& catalog, const WireRef& wire) {
  if (wire.provider == noId) return false;
  const PackageView provider = catalog[wire.provider];
  if (!provider->wired || hostRequirementOf(provider) == nullptr) return false;
  return provider.text(provider.segment().keys[capabilityOf(catalog, wire).key].space) != identitySpace;
}

std::vector<WireRef> optionsLike(const Catalog& catalog, const WireRef& wire) {
  std::vector<WireRef> options{{wire.package, wire.requirement, wire.provider, wire.host}};
  if (wire.provider == noId) return options;
  const RequirementRecord& requirement = requirementOf(catalog, wire);
  const PackageView provider = catalog[wire.provider];
  std::vector<std::string_view> uses{provider.text(capabilityOf(catalog, options.front()).uses)};
  // The uses of all exports of a Java package bind its importer, so there it makes no difference.
  if (requirement.visibility == Visibility::none && !uses.front().empty()) {
    for (const Offer& offer : catalog.offers(catalog.alternatives(requirement.need))) {
      if (!offer.admitted || offer.package.id() != wire.provider) continue;
      const std::string_view own = provider.text(provider.segment().capabilities[offer.capability].uses);
      if (contains(uses, own)) continue;
      uses.push_back(own);
      options.emplace_back(options.front()).capability = offer.capability;
    }
  }
  std::vector<WireRef> hosted;
  for (const PackageId host : isHosted(catalog, wire) ? hostsOf(catalog, wire.provider) : std::vector<PackageId>()) {
    for (const WireRef& option : options) hosted.emplace_back(option).providerHost = host;
  }
  return hosted.empty() ? options : hosted;
}

bool hasRivals(const Catalog& catalog, const WireRef& wire) {
  const RequirementRecord& requirement = requirementOf(catalog, wire);
  if (requirement.visibility == Visibility::host) return false;
  return catalog.matches(requirement.need).size() + (requirement.optional ? 1 : 0) > 1 ||
         (requirement.visibility <= Visibility::package && optionsLike(catalog, wire).size() > 1);
}

std::span<const PackageId> FragmentIndex::fragmentsOf(PackageId host) {
  if (!std::exchange(isFilled_, true) && catalog_.seeks(hostSpace)) {
    for (const PackageId id : catalog_.all()) {
      if (catalog_[id]->defective) continue;
      for (const PackageId each : hostsOf(catalog_, id)) fragments_[each].push_back(id);
    }
  }
  const auto found = fragments_.find(host);
  return found == fragments_.end() ? std::span<const PackageId>() : found->second;
}

}  // namespace farsolve
