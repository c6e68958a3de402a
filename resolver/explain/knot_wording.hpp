#pragma once

#include <farsolve/verdict.hpp>

#include "resolver/wiring/tie.hpp"

namespace farsolve {

/// What is wrong, as a whole clause. `knots` differ only in their exporters.
std::string describeKnots(const Catalog& catalog, std::span<const Knot* const> knots);

/// The two chains of wires from a bundle to the two exporters of one Java package, from depth 0.
std::vector<TreeLine> chainsOf(const Catalog& catalog, const Knot& knot);

}  // namespace farsolve
