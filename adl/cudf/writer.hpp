#pragma once

#include <string>

#include "resolver/model/package.hpp"

namespace farsolve {

/// A CUDF document that holds this package, as readCudf described it, and nothing else.
std::string writeCudf(const Description& package);

}  // namespace farsolve
