#pragma once

#include "resolver/wiring/lexicon.hpp"
#include "resolver/wiring/tie.hpp"

namespace farsolve {

/// What is wrong with a sorted wiring; nothing if it is consistent. With each broken `uses` constraint come those that
/// other choices of the two exporters would break, which saves a round of solving for each.
std::vector<Knot> findKnots(const Catalog& catalog, Lexicon& lexicon, std::span<const PackageId> members,
                            std::span<const Tie> wiring);

}  // namespace farsolve
