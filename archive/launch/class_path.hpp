#pragma once

#include "archive/io/reporter.hpp"
#include "archive/launch/application.hpp"
#include "archive/linkage/class_index_cache.hpp"

namespace farsolve {

/// What it takes to lay an application out for a JVM.
struct LaunchSite {
  const std::string& root;  ///< with its slash
  const RootState& state;
  const ClassIndexCache& classIndexes;
  const Reporter& reporter;
};

/// Absolute paths. A version folder is shared by all packages of that version, so the components get a folder of their
/// own: their definitions in standard ADL, `moreFiles` by their paths, and a link to each other file. It is made if
/// need be, in the root or else in the cache. Throws RefusalError if two of them have different definitions of one
/// name.
std::vector<std::string> classPathOf(const Application& application, const LaunchSite& site, TextMap moreFiles = {});

/// The absolute path of such a folder with just these files.
std::string launchFolderWith(const LaunchSite& site, TextMap files);

}  // namespace farsolve
