#pragma once

#include <farsolve/index.hpp>

#include "archive/sources/listing.hpp"

namespace farsolve {

/// Writes `index.xml`. If there is no bundle and the format was not asked for, it writes and returns nothing.
IndexResult writeOsgiIndex(const IndexOptions& options, const Listing& listing);

}  // namespace farsolve
