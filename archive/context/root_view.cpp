#include "archive/context/root_view.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "adl/link.hpp"
#include "archive/context/chosen_providers.hpp"
#include "archive/formats/kept_file.hpp"
#include "archive/linkage/visibility.hpp"
#include "archive/root/audit.hpp"
#include "archive/root/lock.hpp"
#include "archive/state/layout.hpp"
#include "resolver/model/lists.hpp"
#include "resolver/plan/file_rules.hpp"
#include "resolver/plan/slice.hpp"

namespace farsolve {
namespace {

/// The digest that a root would record for the package; none if that takes a download to tell.
std::string archiveDigest(const Description& package) {
  return formatNamed(package.format).archiveIsMade ? packageFileOf(package).digest : package.digest;
}

/// The id of the very package that is installed, or noId.
PackageId findSame(const Catalog& catalog, const InstalledPackage& package) {
  const PackageId id = findExactly(catalog, package.name, package.version);
  if (id == noId || catalog[id].digest() == package.digest) return id;
  return archiveDigest(catalog[id].describe()) == package.digest ? id : noId;
}

std::vector<Description> describeKept(const std::string& root, const std::vector<const InstalledPackage*>& packages,
                                      const Catalog& kept, const Reporter& reporter) {
  std::vector<Description> descriptions;
  descriptions.reserve(packages.size());
  for (const InstalledPackage* package : packages) {
    const PackageId id = findSame(kept, *package);
    if (id == noId && !formatNamed(package->format).describedByRecord) {
      reporter.warn(fmt::format("the kept archive of {} is lost or damaged, so what it needs and provides is unknown",
                                package->label()));
    }
    descriptions.push_back(id == noId ? withRecordedRelations(package->description(root)) : kept[id].describe());
    if (id == noId) descriptions.back().exclusive = formatNamed(package->format).describedByRecord;
    descriptions.back().source = noSource;
  }
  return descriptions;
}

/// Gives arrival numbers to the packages in the plan's class path order, the highest to the first. Numbers stay as they
/// are if nothing is installed and they already give that order. Returns the next free number.
std::uint64_t putInOrder(Change& change, const Resolution& resolution, std::uint64_t arrival) {
  IdMap positions;
  for (std::uint32_t at = 0; at < resolution.after.size(); ++at) positions.insert(resolution.after[at].id, at);
  std::vector<InstalledPackage*> ordered;  // the last first
  for (auto id = resolution.classPathOrder.rbegin(); id != resolution.classPathOrder.rend(); ++id) {
    if (isOnClassPath((*resolution.catalog)[*id])) ordered.push_back(&change.next.packages[positions.find(*id)]);
  }
  const bool standsSo =
      change.incoming.empty() &&
      std::ranges::adjacent_find(ordered, std::greater_equal(), &InstalledPackage::arrival) == ordered.end();
  for (InstalledPackage* package : ordered) {
    if (!standsSo) package->arrival = arrival++;
  }
  return arrival;
}

/// Gives the other new packages the next arrival number where order matters, so that the rest stay in listing order.
void putNewcomersInFront(Change& change, const Catalog& catalog, const std::vector<Installed>& after,
                         std::uint64_t arrival) {
  std::vector<PackageId> members(after.size());
  std::ranges::transform(after, members.begin(), &Installed::id);
  IdMap colliding;
  for (const Collision& collision : collisionsAmong(catalog, members)) {
    colliding.insert(collision.first);
    colliding.insert(collision.second);
  }
  for (const auto& [position, package] : change.incoming) {
    std::uint64_t& own = change.next.packages[position].arrival;
    if (own == 0 && (colliding.has(members[position]) || isOnClassPath(catalog[members[position]]))) own = arrival;
  }
}

}  // namespace

std::uint64_t lastArrival(const RootState& state) {
  return state.packages.empty() ? 0 : std::ranges::max_element(state.packages, {}, &InstalledPackage::arrival)->arrival;
}

/// Keeps a package out while a file that no package owns is in the way of one of its own.
class RootView::ObstacleRule : public LazyRule {
 public:
  explicit ObstacleRule(const RootView& view) : view_(view) {}

  [[nodiscard]] std::vector<Nogood> violations(const Slice& slice, const Selection& selection) const override {
    const Catalog& catalog = slice.task().catalog();
    std::vector<PackageId> incoming = incomingOf(slice.task(), selection);
    std::erase_if(incoming, [&](PackageId id) { return !catalog[id]->hasFiles; });
    catalog.sort(incoming);
    const auto isOwned = [this](std::string_view path) {
      return view_.owned_.get([this] { return ownedPaths(view_.state_); }).contains(path);
    };
    if (incoming.empty() || findObstacles(view_.root_, isOwned, catalog, incoming).empty()) return {};

    // The files may be another writer's. Then the plan is stale, as applying it will tell, but it is not impossible.
    const Descriptor lock = readLock(view_.root_, view_.reporter_);
    const RootState latest = readState(view_.root_ + layout::state);
    const PathSet ownedNow = ownedPaths(latest);
    const auto wasOrIsOwned = [&](std::string_view path) { return isOwned(path) || ownedNow.contains(path); };
    return findObstacles(view_.root_, wasOrIsOwned, catalog, incoming);
  }

 private:
  const RootView& view_;
};

RootView::RootView(std::string root, RootState state, const Reporter& reporter)
    : root_(std::move(root)), state_(std::move(state)), defaults_(state_.policy()), reporter_(reporter) {}

void RootView::addTo(ResolveContext& context, const Indexer& indexer) const {
  context.generation = state_.generation;
  context.defaults = defaults_;

  std::vector<const InstalledPackage*> unlisted;
  Listing archives{fmt::format("kept\n{}\n{}", root_, fmt::join(context.sourceNames, "\n"))};
  for (const InstalledPackage& package : state_.packages) {
    if (findSame(*context.catalog, package) != noId) continue;
    unlisted.push_back(&package);
    if (!formatNamed(package.format).describedByRecord) archives.files.push_back(stampFile(root_ + package.archive()));
  }
  if (!unlisted.empty()) {
    const Catalog kept(indexer.index(std::move(archives)).segment);
    context.catalog =
        std::make_shared<Catalog>(overlay(*context.catalog, describeKept(root_, unlisted, kept, reporter_)));
  }
  for (const InstalledPackage& package : state_.packages) {
    const PackageId id = findExactly(*context.catalog, package.name, package.version);
    context.installed.push_back(
        {id, package.askedFor, package.held, package.arrival, package.overriding, package.within});
  }
  if (!root_.empty()) context.rules.insert(context.rules.begin(), std::make_shared<ObstacleRule>(*this));
}

const InstalledPackage* findRecord(const RootState& state, std::string_view name, std::string_view version) {
  const auto nameOf = [](const InstalledPackage& package) -> std::string_view { return package.name; };
  for (const InstalledPackage& package : withKey(state.packages, name, nameOf)) {
    if (package.version == version) return &package;
  }
  return nullptr;
}

std::vector<Description> RootView::withoutInstalled(std::vector<Description> packages) const {
  std::erase_if(packages, [&](const Description& package) { return find(package.name, package.version) != nullptr; });
  return packages;
}

void RootView::refuseRebuilt(const Description& package) const {
  const InstalledPackage* installed = find(package.name, package.version);
  if (installed == nullptr) return;
  const std::string digest = archiveDigest(package);
  if (digest.empty() ? !package.files.empty() && package.files != installed->files : digest != installed->digest) {
    throw RefusalError(fmt::format("{} is already installed with different bytes; remove it, or use a new version",
                                   installed->label()));
  }
}

Change RootView::changeFor(const Resolution& resolution) const {
  Change change{{.generation = state_.generation, .defaults = state_.defaults, .sources = state_.sources}};
  const IdMap incoming = positionsOf(resolution.incoming);
  std::vector<InstalledPackage>& packages = change.next.packages;
  for (const auto& [id, askedFor, held, arrival, overriding, within] : resolution.after) {
    const PackageView view = (*resolution.catalog)[id];
    const PackageFormat& format = formatNamed(view.format());
    if (incoming.has(id)) {
      const Description& package = change.incoming[packages.size()] = view.describe();
      packages.push_back({package.name, package.version, package.format, package.order});
      packages.back().files = package.files;
      if (format.recordedProperties != nullptr) packages.back().properties = format.recordedProperties(package);
    } else if (const InstalledPackage* staying = find(view.name(), view.version())) {
      packages.push_back(*staying);
      // This request has read it anew: a dependency that was excluded before may have turned out to be relocated.
      if (format.readOnDemand) packages.back().properties = view.properties();
      if (format.followsRequest && !view.formatData().empty())
        packages.back().properties = format.recordedProperties(view.describe());
    } else {
      throw StalePlanError({root_}, fmt::format("the plan counts on {}, which is not installed", view.label()));
    }
    packages.back().askedFor = askedFor;
    packages.back().held = held;
    packages.back().within = within;
    packages.back().overriding = overriding;
  }
  putNewcomersInFront(change, *resolution.catalog, resolution.after,
                      putInOrder(change, resolution, lastArrival(state_) + 1));
  recordProviders(resolution, state_, change.next);
  return change;
}

}  // namespace farsolve
