#pragma once

#include <farsolve/verdict.hpp>

namespace farsolve::cli {

/// A picture with more packages than this is folded.
inline constexpr std::size_t mostUnfolded = 25;

/// Packages whose names start alike become one node, whose label lists them on several lines. Edges lose their labels,
/// and one is left out if a longer way implies it. Causes and conflicts stay as they are.
Graph folded(const Graph& graph);

}  // namespace farsolve::cli
