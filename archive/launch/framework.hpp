#pragma once

#include "archive/launch/class_path.hpp"
#include "archive/launch/java.hpp"
#include "archive/net/fetcher.hpp"

namespace farsolve {

/// How to start the root's bundles in an OSGi framework, if the spec is a `.bndrun` or a bundle. Nothing for any other,
/// nor for a bundle with a Main-Class unless `--runtime` has a framework. `root` has the installed packages alone.
/// Throws RefusalError if the root lacks what the spec asks for, and EnvironmentError if there is no framework.
std::optional<Start> startOfBundles(const ResolveContext& root, const LaunchSite& site, const RunOptions& options,
                                    const Fetcher& fetcher);

}  // namespace farsolve
