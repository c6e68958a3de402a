#include "resolver/explain/near_misses.hpp"

#include <fmt/format.h>

#include "resolver/catalog/range_wording.hpp"
#include "resolver/catalog/wording.hpp"
#include "resolver/model/text.hpp"

namespace farsolve {
namespace {

constexpr std::size_t mostLines = 4;

enum class Miss { overruled, tooOld, tooNew, outOfRange, unversioned, unfit, hidden, onlyDeclared };

struct MissGroup {
  std::vector<PackageId> packages;
  std::vector<std::string_view> versions;
  std::string name;       ///< of the capability
  bool byName = false;    ///< the capability is the package itself
  std::string objection;  ///< why they are unfit
};

/// A package name on the command line stands for the packages themselves.
std::vector<Offer> offersFor(const Catalog& catalog, std::span<const Atom> alternatives) {
  if (alternatives.size() != 1 || !alternatives.front().space.empty()) return catalog.offers(alternatives);
  const Atom& atom = alternatives.front();
  std::vector<Offer> offers;
  for (const PackageId id : catalog.named(atom.name))
    offers.push_back({catalog[id], catalog[id].version(), Offering::plain});
  for (const Segment& segment : catalog.segments()) {
    for (const CapabilityRecord& capability : segment.capabilities) {
      if (capability.offering != Offering::hidden || segment.text(segment.keys[capability.key].name) != atom.name)
        continue;
      offers.push_back({catalog[capability.package], segment.text(capability.version), Offering::hidden});
    }
  }
  judgeOffers(offers, Condition(atom), 0);
  return offers;
}

/// Also has an offer for each of the `listed` versions that does not fit, which borrows the package of another.
std::vector<Offer> offersAndListed(const Catalog& catalog, std::span<const Atom> alternatives,
                                   const std::vector<std::string>& listed) {
  std::vector<Offer> offers = offersFor(catalog, alternatives);
  if (offers.empty()) return offers;
  const Range range = Range::parse(alternatives.front().range);
  for (const std::string& version : listed) {
    if (!range.admits(offers.front().package->order, version))
      offers.push_back({offers.front().package, version, Offering::plain});
  }
  return offers;
}

std::string valuesTestedBy(const Filter& test, const Capability& capability) {
  std::vector<std::string> values;
  for (const Attribute& attribute : visibleAttributes(capability)) {
    if (!test.mentions(attribute.name)) continue;
    values.push_back(fmt::format("{}={}", attribute.name, fmt::join(attribute.values, ",")));
  }
  return listOf(values, 3);
}

/// What is wrong with an offer, if it is not just a version out of range.
std::string objectionTo(const Offer& offer, const Atom& atom) {
  if (offer.admitted || offer.offering == Offering::hidden || (!offer.picky && atom.filter.empty())) return "";
  const Condition condition(atom);
  const Capability capability = capabilityOf(offer);
  if (!condition.admitsVersion(capability, offer.package->order)) {
    const std::string version = valuesTestedBy(condition.range().asFilter(versionKey(atom.space)), capability);
    return offer.version.empty() && !version.empty() ? "with " + version + ", which is not of the type Version" : "";
  }
  if (const Filter* test = condition.failedTest(capability)) {
    const std::string values = valuesTestedBy(*test, capability);
    if (values.empty()) return "without the attributes for " + test->text();
    return fmt::format("with {}, which fails {}", values, test->text());
  }
  return "to those that ask for its mandatory attribute " + *condition.unasked(capability);
}

/// A version that is too old for one alternative and too new for another is neither.
Miss classify(const Offer& offer, std::span<const Atom> alternatives) {
  if (offer.offering == Offering::hidden) return Miss::hidden;
  if (offer.outranked) return Miss::onlyDeclared;
  if (offer.admitted) return Miss::overruled;
  if (offer.version.empty()) return Miss::unversioned;
  const auto sideOf = [&](const Atom& atom) {
    return Range::parse(atom.range).sideOf(offer.package->order, offer.version);
  };
  int side = sideOf(alternatives[offer.alternative]);
  for (const Atom& other : alternatives) {
    if (other.name == alternatives[offer.alternative].name && sideOf(other) != side) side = 0;
  }
  return side < 0 ? Miss::tooOld : side > 0 ? Miss::tooNew : Miss::outOfRange;
}

std::string lineFor(const Catalog& catalog, Miss miss, const MissGroup& group, std::string_view order) {
  const PackageView first = catalog[group.packages.front()];
  const std::string versions = foldVersions(catalog, group.byName ? group.name : "", first->order, group.versions);
  const bool isNamed = group.byName && miss != Miss::hidden;
  const std::string who =
      isNamed ? std::string(trimmed(group.name + " " + versions)) : foldPackages(catalog, group.packages);
  std::vector<PackageId> owners = group.packages;
  std::vector<std::string_view> distinct = group.versions;
  sortUnique(owners);
  sortUnique(distinct);
  const bool isPlural = (isNamed ? distinct.size() : owners.size()) > 1;
  const std::string_view provides = isPlural ? "provide" : "provides";
  const std::string_view has = isPlural ? "have" : "has";
  switch (miss) {
    case Miss::overruled:
      return fmt::format("{} {} it, but {} rules that out", who, provides, order);
    case Miss::hidden:
      return fmt::format("{} {} {} inside, hidden from other packages", who, has, trimmed(group.name + " " + versions));
    case Miss::onlyDeclared:
      return fmt::format("{} only declare{} it, and a type stands in only if nothing implements it", who,
                         isPlural ? "" : "s");
    case Miss::unfit:
      return fmt::format("{} {} it only {}", who, provides, group.objection);
    case Miss::unversioned:
      return group.byName ? fmt::format("{} {} no version", who, has)
                          : fmt::format("{} {} it without a version", who, provides);
    default:
      const std::string_view how = miss == Miss::tooOld ? "too old" : miss == Miss::tooNew ? "too new" : "out of range";
      const std::string_view is = distinct.size() > 1 ? "are" : "is";
      if (group.byName) return fmt::format("{} {} {}", who, is, how);
      return fmt::format("{} {} {}, which {} {}", who, provides, versions, is, how);
  }
}

struct GroupKey {
  Miss miss;
  std::string_view package;
  std::string objection;

  bool operator<(const GroupKey& other) const {
    return std::tie(miss, package, objection) < std::tie(other.miss, other.package, other.objection);
  }
};

using Groups = std::map<GroupKey, MissGroup>;

MissGroup merged(const Groups& groups, Miss first, Miss last) {
  MissGroup all;
  for (const auto& [key, group] : groups) {
    if (key.miss < first || key.miss > last) continue;
    all.packages.insert(all.packages.end(), group.packages.begin(), group.packages.end());
    all.versions.insert(all.versions.end(), group.versions.begin(), group.versions.end());
  }
  return all;
}

/// The versions that there are. Those below and above a range stay apart, or they would seem to span it.
std::string whatThereIs(const Catalog& catalog, const Groups& groups, bool byName) {
  std::vector<std::string> parts;
  for (const Miss miss : {Miss::tooOld, Miss::tooNew, Miss::outOfRange, Miss::unversioned}) {
    const MissGroup group = merged(groups, miss, miss);
    if (group.packages.empty()) continue;
    const PackageView first = catalog[group.packages.front()];
    const bool isOneName = byName && !haveSeveralNames(catalog, group.packages);
    const std::string versions = foldVersions(catalog, isOneName ? first.name() : "", first->order, group.versions);
    const std::string who = isOneName && miss != Miss::unversioned ? fmt::format("{} {}", first.name(), versions)
                                                                   : foldPackages(catalog, group.packages);
    if (miss == Miss::unversioned) {
      parts.push_back(byName ? who + " without a version" : fmt::format("without a version (by {})", who));
    } else {
      parts.push_back(byName ? who : fmt::format("as {} (by {})", versions, who));
    }
  }
  for (const auto& [key, group] : groups) {
    if (key.miss != Miss::unfit || parts.size() == mostLines) continue;
    const std::string who = foldPackages(catalog, group.packages);
    parts.push_back(byName ? who + ", provided " + group.objection : fmt::format("{} (by {})", group.objection, who));
  }
  return (byName ? "there is only " : "it is provided only ") +
         (byName ? fmt::format("{}", fmt::join(parts, ", and ")) : listOf(parts));
}

void wordGap(const Catalog& catalog, std::span<const Atom> alternatives, const Groups& groups, NearMisses& misses) {
  const std::string need = describe(catalog, alternatives);
  const bool isProvided = !alternatives.empty() && !namesPackages(alternatives.front().space);
  const MissGroup wrong = merged(groups, Miss::tooOld, Miss::unfit);
  const MissGroup hidden = merged(groups, Miss::hidden, Miss::hidden);
  const std::string nobody = isProvided ? "nothing provides" : "no source has";
  misses.gap = nobody + " " + need;
  misses.advice = fmt::format("Publish {}{}, or add a source that has {}.", isProvided ? "a provider of " : "", need,
                              isProvided ? "one" : "it");
  if (alternatives.empty()) {
    misses.gap = "a requirement is declared impossible";
    misses.advice.clear();
  } else if (!wrong.packages.empty()) {
    misses.alone = whatThereIs(catalog, groups, isByName(catalog, alternatives, wrong.packages));
    misses.but = ", but " + misses.alone;
    misses.gap += "; " + misses.alone;
  } else if (!hidden.packages.empty()) {
    const std::string where = "exists only hidden inside " + foldPackages(catalog, hidden.packages);
    misses.alone = "it " + where;
    misses.but = ", which " + where;
    misses.advice = fmt::format("Publish {} as a package of its own.", need);
  } else {
    misses.alone = nobody + " it";
    misses.but = ", which " + nobody;
  }
}

}  // namespace

bool isByName(const Catalog& catalog, std::span<const Atom> alternatives, std::span<const PackageId> providers) {
  return std::ranges::all_of(providers, [&](PackageId id) {
    return std::ranges::any_of(
        alternatives, [&](const Atom& atom) { return namesPackages(atom.space) && atom.name == catalog[id].name(); });
  });
}

NearMisses findNearMisses(const Task& task, std::span<const Atom> alternatives, std::span<const PackageId> accepted,
                          const std::pair<const std::string, std::string>* order) {
  const Catalog& catalog = task.catalog();
  IdMap acceptedOwners(accepted.size());
  for (const PackageId id : accepted) acceptedOwners.insert(catalog[id]->owner);
  // Where something meets the need, the other versions of a name would only be noise.
  const bool terse = !accepted.empty();
  if (terse && order == nullptr && (task.installedOnly || isByName(catalog, alternatives, accepted))) return {};

  Groups groups;
  std::vector<std::string> listed;
  if (!terse && alternatives.size() == 1 && task.context->listVersions)
    listed = task.context->listVersions(alternatives.front());
  const std::vector<Offer> offers = offersAndListed(catalog, alternatives, listed);
  for (const Offer& offer : offers) {
    const Atom& atom = alternatives[offer.alternative];
    const std::string objection = objectionTo(offer, atom);
    const Miss miss = objection.empty() ? classify(offer, alternatives) : Miss::unfit;
    if (acceptedOwners.has(offer.package->owner) || (miss == Miss::overruled && order == nullptr)) continue;
    if (terse && miss == Miss::hidden) continue;
    MissGroup& group = groups[{miss, offer.package.name(), objection}];
    group.packages.push_back(offer.package.id());
    group.versions.push_back(offer.version);
    group.name = atom.name;
    group.byName = namesPackages(atom.space) && atom.name == offer.package.name();
    group.objection = objection;
  }

  // A need without a name, as for a service, is put to all of its namespace. Where many fail it, none is near.
  if (groups.size() > mostLines) {
    std::erase_if(groups, [](const auto& each) { return each.first.miss == Miss::unfit && each.second.name.empty(); });
  }

  NearMisses misses;
  const std::size_t most = terse ? mostLines / 2 : mostLines;
  const std::string flag = order == nullptr ? "" : fmt::format("--provider {}={}", order->first, order->second);
  for (const auto& [key, group] : groups) {
    if (misses.lines.size() + 1 == most && groups.size() > most) {
      misses.lines.push_back(fmt::format("{} more do not fit either", groups.size() - misses.lines.size()));
      break;
    }
    misses.lines.push_back(lineFor(catalog, key.miss, group, flag));
  }
  if (!merged(groups, Miss::overruled, Miss::overruled).packages.empty()) misses.order = flag;
  if (terse) return misses;
  wordGap(catalog, alternatives, groups, misses);
  for (const auto& [key, group] : groups) {
    if (!group.byName || key.miss < Miss::tooOld || key.miss > Miss::outOfRange || misses.nearest != noId) continue;
    std::vector<PackageId> versions = group.packages;
    catalog.sort(versions);
    misses.nearest = key.miss == Miss::tooNew ? versions.back() : versions.front();
  }
  if (task.context->sourceNames.empty())
    misses.advice = "No source is named; add one with --repo, or also give a project file.";
  if (groups.empty() && !alternatives.empty() && alternatives.front().space == moduleSpace) {
    misses.advice +=
        fmt::format(" If the XP runtime provides it, say so with --platform {}=VERSION.", alternatives.front().name);
  }
  if (!misses.order.empty()) {
    misses.gap = fmt::format("{} names a package that does not provide {}", flag, describe(alternatives));
    misses.alone = flag + " names a package that does not provide it";
    misses.but = ", but " + misses.alone;
    misses.advice.clear();
  }
  return misses;
}

}  // namespace farsolve
