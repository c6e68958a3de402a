#pragma once

#include "archive/linkage/harvests.hpp"
#include "resolver/catalog/package_view.hpp"

// The classes of a package, read once.
namespace farsolve {

/// Whether its archive can be read without a download.
bool isAtHand(const PackageView& package);

/// Throws InputError.
const jvm::Harvest& harvestOf(const Harvests& harvests, const PackageView& package);

/// Much quicker than a harvest. Throws InputError.
const ClassNames& classNamesOf(const Harvests& harvests, const PackageView& package);

}  // namespace farsolve
