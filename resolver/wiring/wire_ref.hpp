#pragma once

#include <compare>

#include "resolver/catalog/catalog.hpp"

namespace farsolve {

/// A wire in the catalog's terms: one requirement of a package, and the provider that it takes.
struct WireRef {
  PackageId package = noId;
  std::uint32_t requirement = 0;
  PackageId provider = noId;        ///< noId for an optional requirement that is left unwired
  PackageId host = noId;            ///< of a fragment's requirement: the host that it is wired for
  PackageId providerHost = noId;    ///< of a fragment's capability: the host that offers it
  std::uint32_t capability = noId;  ///< its position in the provider's segment, if it is not the best that matches

  /// The bundles at its two ends, with a host in the place of a fragment.
  [[nodiscard]] PackageId from() const { return host != noId ? host : package; }
  [[nodiscard]] PackageId to() const { return providerHost != noId ? providerHost : provider; }

  auto operator<=>(const WireRef&) const = default;
};

inline const RequirementRecord& requirementOf(const Catalog& catalog, const WireRef& wire) {
  return catalog[wire.package].requirements()[wire.requirement];
}

/// The requirement by which a fragment names its hosts; null for any other package.
inline const RequirementRecord* hostRequirementOf(const PackageView& package) {
  const auto requirements = package.requirements();
  const auto found = std::ranges::find(requirements, Visibility::host, &RequirementRecord::visibility);
  return found == requirements.end() ? nullptr : &*found;
}

/// The provider's capability that the wire ends at.
inline const CapabilityRecord& capabilityOf(const Catalog& catalog, const WireRef& wire) {
  if (wire.capability != noId) return catalog[wire.provider].segment().capabilities[wire.capability];
  const Match* match = catalog.matches(requirementOf(catalog, wire).need).data();
  while (match->package != wire.provider) ++match;
  return catalog[wire.provider].segment().capabilities[match->capability];
}

/// Wires that cannot all be in one wiring.
struct WiringConflict {
  enum Type : std::uint8_t {
    twoSources,    ///< `bundle` would see `javaPackage` from both exporters
    withdrawn,     ///< the first wire ends at an export that the second wire substitutes
    twoFragments,  ///< `present` has a newer version of the fragment `bundle`, which takes its host
  };

  Type type = twoSources;
  PackageId bundle = noId;
  std::string_view javaPackage;
  std::vector<WireRef> wires;
  std::size_t ownWires = 0;  ///< the first wires lead to `ownExporter`, the others to `impliedExporter`
  PackageId ownExporter = noId;
  PackageId impliedExporter = noId;
  std::uint32_t sibling = 0;       ///< how many conflicts just before this one differ from it only in their exporters
  std::vector<PackageId> present;  ///< it holds only while these are in the plan too
  std::vector<PackageId> unless;   ///< and none of these is
};

}  // namespace farsolve
