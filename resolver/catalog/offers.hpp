#pragma once

#include <vector>

#include "resolver/catalog/package_view.hpp"
#include "resolver/model/condition.hpp"

// Matching a need against capabilities, and the order in which its providers are tried.
namespace farsolve {

/// A capability that has the name that a need asks for.
struct Offer {
  PackageView package;
  std::string_view version;
  Offering offering;
  std::uint32_t capability = 0;  ///< see Match
  std::uint32_t alternative = 0;
  bool picky = false;      ///< see isPicky
  bool admitted = false;   ///< it meets the condition, and is not hidden
  bool outranked = false;  ///< see Match
};

/// The parts of a policy that rank providers.
struct Ranking {
  bool oldestFirst = false;
  bool preReleasesLast = true;
  bool earlierSourceFirst = true;

  bool operator==(const Ranking&) const = default;
};

/// Appends the capabilities that `key` has in the segment.
void collectOffers(const Segment& segment, std::uint32_t key, std::vector<Offer>& offers);

/// Appends the capabilities of every name in the namespace.
void collectSpace(const Segment& segment, std::string_view space, std::vector<Offer>& offers);

/// The capability behind an offer.
Capability capabilityOf(const Offer& offer);

/// Holds all offers of one name against one alternative of a need.
void judgeOffers(std::span<Offer> offers, const Condition& condition, std::uint32_t alternative);

/// Appends the packages of the admitted offers, each once, best first. Reorders `offers`.
void rankOffers(std::vector<Offer>& offers, const Ranking& ranking, std::vector<Match>& matches);

}  // namespace farsolve
