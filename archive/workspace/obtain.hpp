#pragma once

#include "archive/workspace/market.hpp"

namespace farsolve {

/// For each of `packages`, the one with its name and version in the sources, fetched if it is remote; or nothing.
std::vector<std::optional<Description>> obtainFrom(const Market& market, std::span<const InstalledPackage> packages,
                                                   const Fetcher& fetcher);

}  // namespace farsolve
