#pragma once

#include <farsolve/report.hpp>

#include "resolver/survey/dependencies.hpp"

namespace farsolve {

/// The version or range that one package asked of another before a source settled it; empty if the catalog has that.
using WishReader = std::function<std::string(const PackageView& from, const PackageView& to)>;

/// The installed packages below `tops`. Without any it starts from the asked-for packages, or if inverted from those
/// that need nothing, and goes on until every package is drawn.
std::vector<TreeLine> dependencyTree(const ResolveContext& root, std::span<const PackageId> tops,
                                     const TreeOptions& options, const WishReader& wishOf);

}  // namespace farsolve
