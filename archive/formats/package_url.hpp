#pragma once

#include "resolver/catalog/catalog.hpp"

namespace farsolve {

/// Its package URL, such as `pkg:maven/junit/junit@4.13.2`. Formats without a type of their own there are `generic`.
std::string packageUrlOf(const PackageView& package);

}  // namespace farsolve
