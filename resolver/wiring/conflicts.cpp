#include "resolver/wiring/conflicts.hpp"

#include <algorithm>

#include "resolver/model/text.hpp"
#include "resolver/wiring/class_spaces.hpp"

namespace farsolve {
namespace {

using Space = ClassSpaces::Space;

/// For a split package it is enough that one side has all the sources of the other.
bool agree(const View& left, const View& right) {
  return std::ranges::includes(left.sources, right.sources) || std::ranges::includes(right.sources, left.sources);
}

class ConflictFinder {
 public:
  ConflictFinder(const Catalog& catalog, JavaPackageIds& javaPackages, std::span<const PackageId> members,
                 std::span<const WireRef> wiring)
      : catalog_(catalog),
        javaPackages_(javaPackages),
        members_(members),
        wiring_(wiring),
        spaces_(catalog, javaPackages, members, wiring) {}

  std::vector<WiringConflict> find() && {
    std::vector<std::vector<std::uint32_t>> starts;
    checkDisplaced();
    if (!conflicts_.empty()) return std::move(conflicts_);  // the other wires of such a fragment mean nothing
    for (Space& space : spaces_.spaces()) {
      checkSecondImports(space);
      checkSubstitutes(space);
      starts.push_back(spaces_.wiredViews(space));
    }
    followUses();
    dropHarmless();
    for (std::size_t at = 0; at < starts.size(); ++at) checkUses(spaces_.spaces()[at], starts[at]);
    return std::move(conflicts_);
  }

 private:
  [[nodiscard]] bool isMember(PackageId id) const { return contains(members_, id); }

  [[nodiscard]] PackageId displacerOf(PackageId fragment, PackageId host) const {
    const std::vector<PackageId> newer = displacersOf(catalog_, fragment, host);
    const auto found = std::ranges::find_if(newer, [&](PackageId id) { return isMember(id); });
    return found == newer.end() ? noId : *found;
  }

  /// A fragment needs a host that no newer version takes, and offers its capabilities only through such hosts.
  void checkDisplaced() {
    for (const WireRef& wire : wiring_) {
      if (wire.providerHost == noId || spaces_.attachment(wire.provider, wire.providerHost) != nullptr) continue;
      conflicts_.push_back({.type = WiringConflict::twoFragments,
                            .bundle = wire.provider,
                            .wires = {wire},
                            .ownExporter = wire.providerHost,
                            .present = {displacerOf(wire.provider, wire.providerHost)}});
    }
    for (const PackageId id : members_) {
      WiringConflict conflict{.type = WiringConflict::twoFragments, .bundle = id};
      bool isAttached = false;
      for (const PackageId host : hostsOf(catalog_, id)) {
        isAttached |= spaces_.attachment(id, host) != nullptr;
        if (!isMember(host)) {
          conflict.unless.push_back(host);
        } else if (!isAttached) {
          appendOnce(conflict.present, displacerOf(id, host));
          conflict.ownExporter = host;
        }
      }
      if (!isAttached && !conflict.present.empty()) conflicts_.push_back(std::move(conflict));
    }
  }

  /// Adds the attachments that a conflict's wires need, and the newer fragments that would undo one of those.
  void addAttachments(WiringConflict& conflict) const {
    for (const WireRef& wire : std::vector(conflict.wires)) {
      for (const WireRef* each :
           {spaces_.attachment(wire.package, wire.host), spaces_.attachment(wire.provider, wire.providerHost)}) {
        if (each != nullptr) appendOnce(conflict.wires, *each);
      }
    }
    for (const WireRef& wire : conflict.wires) {
      if (wire.provider == noId || requirementOf(catalog_, wire).visibility != Visibility::host) continue;
      for (const PackageId id : displacersOf(catalog_, wire.package, wire.provider)) appendOnce(conflict.unless, id);
    }
  }

  /// Adds the fragments that would change a view if they were attached.
  void addMenders(WiringConflict& conflict, const View& view) {
    for (const std::vector<PackageId>* hosts : {&view.hosts, &view.sources}) {
      for (const PackageId host : view.name == noId ? std::span<const PackageId>() : *hosts) {
        for (const PackageId id : javaPackages_.fragmentsTouching(host, view.name)) {
          if (!isMember(id)) {
            appendOnce(conflict.unless, id);
          } else if (spaces_.attachment(id, host) == nullptr) {
            appendOnce(conflict.present, displacerOf(id, host));
          }
        }
      }
    }
  }

  /// A fragment that imports what its host does must get it from the same bundle.
  void checkSecondImports(const Space& space) {
    for (const WireRef* wire : space.fragments.empty() ? std::span<const WireRef* const>() : space.wires) {
      const NameId name = javaPackages_.importOf(catalog_[wire->package], requirementOf(catalog_, *wire));
      if (name == noId || wire->provider == noId) continue;
      const WireRef& first = *space.wires[space.imports.find(name)];
      if (first.to() == wire->to()) continue;
      addAttachments(conflicts_.emplace_back(WiringConflict{WiringConflict::twoSources,
                                                            space.host,
                                                            javaPackages_.text(name),
                                                            {first, *wire},
                                                            1,
                                                            first.to(),
                                                            wire->to()}));
    }
  }

  void checkSubstitutes(const Space& space) {
    for (const WireRef* wire : space.wires) {
      const NameId name = javaPackages_.importOf(catalog_[wire->package], requirementOf(catalog_, *wire));
      if (name == noId || wire->provider == noId || wire->to() == space.host) continue;
      const WireRef* substitute = ClassSpaces::substitute(spaces_.spaceOf(wire->to()), name);
      if (substitute == nullptr) continue;
      WiringConflict conflict{.type = WiringConflict::withdrawn,
                              .bundle = wire->package,
                              .javaPackage = javaPackages_.text(name),
                              .wires = {*wire, *substitute}};
      addAttachments(conflict);
      conflicts_.push_back(conflict);
      for (const PackageId other : plainRivals(*substitute, name)) {
        if (other == wire->to() || substitute->providerHost != noId) continue;
        conflict.wires[1].provider = other;
        ++conflict.sibling;
        conflicts_.push_back(conflict);
      }
    }
  }

  /// The other providers of an import that would be its only source.
  [[nodiscard]] std::vector<PackageId> plainRivals(const WireRef& wire, NameId name) {
    std::vector<PackageId> rivals;
    for (const Match match : catalog_.matches(requirementOf(catalog_, wire).need)) {
      const auto widensVisibility = [](const RequirementRecord& requirement) {
        return requirement.visibility > Visibility::package;
      };
      if (match.package != wire.provider &&
          std::ranges::none_of(catalog_[match.package].requirements(), widensVisibility) &&
          javaPackages_.fragmentsTouching(match.package, name).empty()) {
        rivals.push_back(match.package);
      }
    }
    return rivals;
  }

  void followUses() {
    for (std::size_t at = 0; at < spaces_.views().size(); ++at) {
      std::vector<std::uint32_t>& implied = implied_.emplace_back();
      for (const auto& [capability, bundle] : spaces_.views()[at].capabilities) {
        for (const NameId name : javaPackages_.usesOf(*capability)) {
          if (const std::uint32_t view = spaces_.see(spaces_.spaceOf(bundle), name); view != noId)
            implied.push_back(view);
        }
      }
    }
  }

  /// Most Java packages have one exporter in a plan. Only the ways to the others are worth walking for every bundle.
  void dropHarmless() {
    IdMap soleSource;
    for (Space& space : spaces_.spaces()) {
      for (const auto& [name, capabilities] : space.exported) noteSource(soleSource, name, space.host);
    }
    std::vector<std::vector<std::uint32_t>> users(implied_.size());
    std::vector<std::uint32_t> pending;
    std::vector<bool> matters(implied_.size());
    for (std::uint32_t view = 0; view < implied_.size(); ++view) {
      for (const std::uint32_t next : implied_[view]) users[next].push_back(view);
      matters[view] = isContested(spaces_.views()[view]);
      if (matters[view]) pending.push_back(view);
    }
    while (!pending.empty()) {
      const std::uint32_t view = pending.back();
      pending.pop_back();
      for (const std::uint32_t user : users[view]) {
        if (!matters[user]) pending.push_back(user);
        matters[user] = true;
      }
    }
    for (auto& implied : implied_) std::erase_if(implied, [&](std::uint32_t view) { return !matters[view]; });
    cameFrom_.resize(implied_.size());
    visitor_.resize(implied_.size(), noId);
  }

  void noteSource(IdMap& soleSource, NameId name, PackageId source) {
    if (soleSource.insert(name, source).first != source) contested_.insert(name);
  }

  [[nodiscard]] bool isContested(const View& view) const { return view.name != noId && contested_.has(view.name); }

  /// Breadth first, so that each conflict has the fewest wires and rules out the most.
  void checkUses(Space& space, const std::vector<std::uint32_t>& starts) {
    std::vector<std::uint32_t> queue;
    const auto visit = [&](std::uint32_t view, std::uint32_t from) {
      if (std::exchange(visitor_[view], space.host) == space.host) return;
      cameFrom_[view] = from;
      queue.push_back(view);
    };
    for (const std::uint32_t view : starts) visit(view, noId);
    IdMap reported;
    for (std::size_t at = 0; at < queue.size(); ++at) {
      const View& implied = spaces_.views()[queue[at]];
      for (const std::uint32_t next : implied_[queue[at]]) visit(next, queue[at]);
      if (!isContested(implied)) continue;
      const std::uint32_t own = spaces_.see(space, implied.name);
      if (own != noId && !agree(spaces_.views()[own], implied) && reported.insert(implied.name).second) {
        addConflict(space, spaces_.views()[own], queue[at]);
      }
    }
  }

  void addConflict(const Space& space, const View& own, std::uint32_t last) {
    const View& implied = spaces_.views()[last];
    const auto firstNotIn = [](const View& view, const View& other) {
      return *std::ranges::find_if(view.sources, [&](PackageId id) { return !contains(other.sources, id); });
    };
    WiringConflict conflict{WiringConflict::twoSources,
                            space.host,
                            javaPackages_.text(own.name),
                            {},
                            own.wires.size(),
                            firstNotIn(own, implied),
                            firstNotIn(implied, own)};
    std::vector<const View*> chain;
    for (std::uint32_t view = last; view != noId; view = cameFrom_[view]) chain.push_back(&spaces_.views()[view]);
    chain.push_back(&own);
    for (auto view = chain.rbegin(); view != chain.rend(); ++view) {
      for (const WireRef* wire : (*view)->wires) conflict.wires.push_back(*wire);
      addMenders(conflict, **view);
    }
    addAttachments(conflict);  // the views have them all, so the order of the wires stays
    conflicts_.push_back(conflict);
    if (own.sources.size() == 1 && implied.sources.size() == 1) addSiblings(conflict, own, implied);
  }

  /// The same chain forbids every pair of different exporters at its two ends.
  void addSiblings(WiringConflict conflict, const View& own, const View& implied) {
    const auto exportersOf = [&](const View& view) {
      std::vector<PackageId> exporters =
          view.isPlainImport ? plainRivals(*view.wires.front(), view.name) : std::vector<PackageId>();
      exporters.insert(exporters.begin(), view.sources.front());
      return exporters;
    };
    const std::vector<PackageId> ours = exportersOf(own);
    const std::vector<PackageId> theirs = exportersOf(implied);
    for (const PackageId first : ours) {
      for (const PackageId second : theirs) {
        if (first == second || (first == ours.front() && second == theirs.front())) continue;
        conflict.ownExporter = first;
        conflict.impliedExporter = second;
        if (own.isPlainImport) conflict.wires.front().provider = first;
        if (implied.isPlainImport) conflict.wires[conflict.wires.size() - implied.wires.size()].provider = second;
        ++conflict.sibling;
        conflicts_.push_back(conflict);
      }
    }
  }

  const Catalog& catalog_;
  JavaPackageIds& javaPackages_;
  std::span<const PackageId> members_;
  std::span<const WireRef> wiring_;
  ClassSpaces spaces_;
  std::vector<std::vector<std::uint32_t>> implied_;  // by view
  IdMap contested_;
  std::vector<std::uint32_t> cameFrom_;
  std::vector<PackageId> visitor_;
  std::vector<WiringConflict> conflicts_;
};

}  // namespace

std::vector<WiringConflict> findWiringConflicts(const Catalog& catalog, JavaPackageIds& javaPackages,
                                                std::span<const PackageId> members, std::span<const WireRef> wiring) {
  return ConflictFinder(catalog, javaPackages, members, wiring).find();
}

}  // namespace farsolve
