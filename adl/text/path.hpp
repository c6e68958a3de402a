#pragma once

#include <string>
#include <string_view>

#include "resolver/model/package.hpp"

namespace farsolve {

/// A path inside a package, with `/` between its segments and without empty or `.` ones. Throws an InputError, which
/// has no place yet, if it could leave the package's folder or cannot name a file.
std::string containedPath(std::string_view path);

/// Throws an InputError, which has no place yet, if one of these files, sorted by path, is the folder of another.
void refuseFileAsFolder(const std::vector<PackagedFile>& files);

}  // namespace farsolve
