#pragma once

#include "archive/workspace/market.hpp"

namespace farsolve {

/// See Site::obtain.
std::vector<std::optional<Description>> obtainFrom(const Market& market, std::span<const InstalledPackage> packages,
                                                   const Fetcher& fetcher);

}  // namespace farsolve
