#pragma once

#include <deque>

#include "resolver/wiring/lexicon.hpp"
#include "resolver/wiring/tie.hpp"

namespace farsolve {

/// Where one bundle gets one Java package from, or what one other requirement is wired to.
struct View {
  NameId name = noId;              ///< noId for a capability that is no Java package
  std::vector<PackageId> sources;  ///< sorted; several make a split package
  std::vector<const CapabilityRecord*> capabilities;
  std::vector<const Tie*> ties;  ///< all that it depends on
  bool isPlainImport = false;    ///< the first tie alone decides it
};

/// What each bundle of a wiring sees. A host and the fragments attached to it are one space.
class ClassSpaces {
 public:
  struct Space {
    PackageId host = noId;
    std::vector<const Tie*> fragments;
    std::vector<const Tie*> ties;  ///< of the host, then of its fragments
    IdMap imports;                 ///< a name -> the position in `ties` of its first wired import
    IdMap unwired;                 ///< likewise, for an optional import that is not wired
    std::vector<const Tie*> bundleTies;
    IdMap exports;  ///< a name -> its position in `exported`
    std::vector<std::vector<const CapabilityRecord*>> exported;
    IdMap views;
  };

  /// `wiring` is sorted, and outlives this.
  ClassSpaces(const Catalog& catalog, Lexicon& lexicon, std::span<const PackageId> members,
              std::span<const Tie> wiring);

  [[nodiscard]] std::span<Space> spaces() { return spaces_; }
  [[nodiscard]] Space& spaceOf(PackageId package) { return spaces_[spaceOfPackage_.find(catalog_[package]->owner)]; }

  /// The view that a space has of a Java package, or noId if it does not see it.
  std::uint32_t see(Space& space, NameId name);

  /// The views that a space is wired to, whose `uses` bind it.
  std::vector<std::uint32_t> wiredViews(Space& space);

  [[nodiscard]] const std::deque<View>& views() const { return views_; }

  /// The tie by which a package's own import of a name goes elsewhere, so that its export is withdrawn; or null.
  const Tie* substitute(PackageId exporter, NameId name);

  /// The tie that attaches a fragment to its host, or null.
  [[nodiscard]] const Tie* attachment(PackageId package) const;

 private:
  void addPart(Space& space, PackageId part);
  std::uint32_t store(View view);
  View viewThrough(const Tie& tie, NameId name);
  void addExports(View& view, Space& space);
  void addRequired(View& view, Space& space);
  void depend(View& view, const Tie* tie) const;
  std::vector<const Tie*> requiredBundles(Space& space);

  const Catalog& catalog_;
  Lexicon& lexicon_;
  std::span<const Tie> wiring_;
  IdMap attachments_;
  IdMap spaceOfPackage_;
  std::vector<Space> spaces_;
  std::deque<View> views_;
};

}  // namespace farsolve
