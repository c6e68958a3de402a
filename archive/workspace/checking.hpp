#pragma once

#include "archive/workspace/site.hpp"

namespace farsolve {

/// Which packages of a site's sources cannot be installed into an empty root.
CheckReport checkIn(const Site& site, const CheckOptions& options);

}  // namespace farsolve
