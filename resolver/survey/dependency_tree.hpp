#pragma once

#include <farsolve/report.hpp>

#include "resolver/survey/dependencies.hpp"

namespace farsolve {

/// The installed packages below `tops`. Without any it starts from the asked-for packages, or if inverted from those
/// that need nothing, and goes on until every package is drawn.
std::vector<TreeLine> dependencyTree(const ResolveContext& root, std::span<const PackageId> tops,
                                     const TreeOptions& options);

}  // namespace farsolve
