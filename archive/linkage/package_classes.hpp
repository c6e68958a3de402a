#pragma once

#include "archive/linkage/class_index_cache.hpp"
#include "resolver/catalog/package_view.hpp"

// The classes of a package, read once.
namespace farsolve {

/// Whether its archive can be read without a download.
bool isAtHand(const PackageView& package);

/// Throws InputError.
const jvm::ClassIndex& classIndexOf(const ClassIndexCache& classIndexes, const PackageView& package);

/// From the signatures that its index on a server links to; null if there are none. Throws InputError.
const jvm::ClassIndex* linkedSignaturesOf(const ClassIndexCache& classIndexes, const PackageView& package);

/// Whether a jar that is no package has a class.
bool jarDefines(const ClassIndexCache& classIndexes, const std::string& file, std::string_view className);

/// Much quicker than a class index. Throws InputError.
const ClassNames& classNamesOf(const ClassIndexCache& classIndexes, const PackageView& package);

}  // namespace farsolve
