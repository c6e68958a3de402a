#include "resolver/catalog/offers.hpp"

#include <algorithm>

#include "resolver/catalog/attributes.hpp"

namespace farsolve {
namespace {

bool isBetter(const Offer& left, const Offer& right, const Ranking& ranking) {
  const PackageView& a = left.package;
  const PackageView& b = right.package;
  if (a->platform != b->platform) return a->platform;
  if (left.outranked != right.outranked) return right.outranked;
  if (ranking.preReleasesLast && a->preRelease != b->preRelease) return b->preRelease;
  if (ranking.earlierSourceFirst && a->source != b->source) return a->source < b->source;
  if (left.alternative != right.alternative) return left.alternative < right.alternative;
  if (a->order != b->order) return a->order < b->order;
  if (const int order = compareVersions(a->order, left.version, right.version)) {
    return (order < 0) == ranking.oldestFirst;
  }
  return ranking.oldestFirst && a.name() == b.name() ? listedBefore(b, a) : listedBefore(a, b);
}

bool meets(const Offer& offer, const Condition& condition) {
  const VersionOrder order = offer.package->order;
  if (!offer.picky && !condition.range().admits(order, offer.version)) return false;
  return (!offer.picky && !condition.hasFilter()) || condition.admits(capabilityOf(offer), order);
}

}  // namespace

void collectOffers(const Segment& segment, std::uint32_t key, std::vector<Offer>& offers) {
  for (const std::uint32_t index : segment.capabilitiesOfKey[key]) {
    const CapabilityRecord& capability = segment.capabilities[index];
    offers.push_back({PackageView(segment, capability.package), segment.text(capability.version), capability.offering,
                      index, 0, capability.picky});
  }
}

void collectSpace(const Segment& segment, std::string_view space, std::vector<Offer>& offers) {
  for (std::uint32_t key = 0; key < segment.keys.size(); ++key) {
    if (segment.text(segment.keys[key].space) == space) collectOffers(segment, key, offers);
  }
}

Capability capabilityOf(const Offer& offer) {
  return capabilityOf(offer.package.segment(), offer.package.segment().capabilities[offer.capability]);
}

void judgeOffers(std::span<Offer> offers, const Condition& condition, std::uint32_t alternative) {
  const bool implemented = std::ranges::any_of(offers, [](const Offer& offer) {
    return offer.offering == Offering::plain || offer.offering == Offering::everyVersion;
  });
  for (Offer& offer : offers) {
    offer.alternative = alternative;
    offer.outranked = implemented && offer.offering == Offering::standIn;
    offer.admitted =
        offer.offering == Offering::everyVersion || (offer.offering != Offering::hidden && meets(offer, condition));
  }
}

void rankOffers(std::vector<Offer>& offers, const Ranking& ranking, std::vector<Match>& matches) {
  const auto append = [&](const Offer& offer) {
    matches.push_back({offer.package.id(), offer.offering == Offering::standIn, offer.outranked, offer.capability});
  };
  std::erase_if(offers, [](const Offer& offer) { return !offer.admitted; });
  if (offers.size() <= 1) {
    std::ranges::for_each(offers, append);
    return;
  }
  // Maven's order is not transitive for every odd string, which only a merge sort is sure to survive.
  std::ranges::stable_sort(offers,
                           [&](const Offer& left, const Offer& right) { return isBetter(left, right, ranking); });
  IdMap seen(offers.size());
  for (const Offer& offer : offers) {
    if (seen.insert(offer.package.id()).second) append(offer);
  }
}

}  // namespace farsolve
