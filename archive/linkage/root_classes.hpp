#pragma once

#include <farsolve/report.hpp>

#include "archive/linkage/class_index_cache.hpp"
#include "archive/state/state.hpp"

// What is on the class path of a root. `root` ends with a slash.
namespace farsolve {

/// Absolute paths: the plain jars, latest first, then the folders and jars of unpacked packages, then the bundles if
/// they are asked for or a stamped jar imports from one.
std::vector<std::string> rootClassPath(const std::string& root, const RootState& state,
                                       const ClassIndexCache& classIndexes, bool withBundles);

/// The absolute paths of the jars that a user has put into `lib/`, by name.
std::vector<std::string> unownedJars(const std::string& root, const RootState& state);

/// The owners of a file or else the suppliers of a class, the winner first. Throws RefusalError if there is none.
std::vector<Supply> findSupplies(const std::string& root, const RootState& state, const ClassIndexCache& classIndexes,
                                 const std::string& subject);

}  // namespace farsolve
