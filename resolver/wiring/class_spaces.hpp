#pragma once

#include <deque>

#include "resolver/wiring/java_package_ids.hpp"

namespace farsolve {

/// A capability, and the bundle that offers it: its owner, or the host of that.
struct Hosted {
  const CapabilityRecord* capability;
  PackageId bundle;
};

/// Where one bundle gets one Java package from, or what one other requirement is wired to.
struct View {
  NameId name = noId;              ///< noId for a capability that is no Java package
  std::vector<PackageId> sources;  ///< sorted; several make a split package
  std::vector<Hosted> capabilities;
  std::vector<const WireRef*> wires;  ///< all that it depends on
  std::vector<PackageId> hosts;       ///< besides the sources, the bundles that a further fragment could change it in
  bool isPlainImport = false;         ///< the first wire alone decides it
};

/// What each bundle of a wiring sees. A host and the fragments attached to it are one space.
class ClassSpaces {
 public:
  struct Space {
    PackageId host = noId;
    std::vector<const WireRef*> fragments;
    std::vector<const WireRef*> wires;  ///< of the host, then of its fragments
    IdMap imports;                      ///< a name -> the position in `wires` of its first wired import
    std::vector<std::pair<NameId, const WireRef*>> unwired;  ///< the optional imports that are not wired
    std::vector<const WireRef*> bundleWires;
    IdMap exports;  ///< a name -> its position in `exported`
    std::vector<std::pair<NameId, std::vector<const CapabilityRecord*>>> exported;
    IdMap views;
  };

  /// `wiring` is sorted, and outlives this.
  ClassSpaces(const Catalog& catalog, JavaPackageIds& javaPackages, std::span<const PackageId> members,
              std::span<const WireRef> wiring);

  [[nodiscard]] std::span<Space> spaces() { return spaces_; }

  /// Of a bundle, or of a fragment without a host.
  [[nodiscard]] Space& spaceOf(PackageId package) { return spaces_[spaceOfPackage_.find(catalog_[package]->owner)]; }

  /// The view that a space has of a Java package, or noId if it does not see it.
  std::uint32_t see(Space& space, NameId name);

  /// The views that a space is wired to, whose `uses` bind it.
  std::vector<std::uint32_t> wiredViews(Space& space);

  [[nodiscard]] const std::deque<View>& views() const { return views_; }

  /// The wire by which a space's own import of a name goes elsewhere, so that its export is withdrawn; or null.
  static const WireRef* substitute(const Space& exporter, NameId name);

  /// The wire that attaches a fragment to this host, or null.
  [[nodiscard]] const WireRef* attachment(PackageId fragment, PackageId host) const;

 private:
  void addPart(Space& space, PackageId part);
  std::uint32_t store(View view);
  View viewThrough(const WireRef& wire, NameId name);
  void addExports(View& view, Space& space);
  void addSource(View& view, Space& space);
  std::vector<Space*> requiredSpaces(View& view, Space& space);
  void depend(View& view, const WireRef* wire) const;
  void dependOnUnwired(View& view, const Space& space) const;
  std::vector<const WireRef*> requiredBundles(Space& space);

  const Catalog& catalog_;
  JavaPackageIds& javaPackages_;
  std::span<const WireRef> wiring_;
  std::vector<const WireRef*> attachments_;
  IdMap spaceOfPackage_;
  std::vector<Space> spaces_;
  std::deque<View> views_;
};

}  // namespace farsolve
