#pragma once

#include "resolver/model/filter.hpp"
#include "resolver/model/package.hpp"

namespace farsolve::osgi {

/// Alternatives that match what the filter does, with as much of it as possible in their names and ranges.
std::vector<Atom> liftAtoms(const std::string& space, const Filter& filter);

}  // namespace farsolve::osgi
