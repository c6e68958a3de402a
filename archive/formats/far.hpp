#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "adl/fractal/definition.hpp"
#include "archive/formats/zip.hpp"

namespace farsolve {

inline constexpr std::string_view farExtension = ".far";

/// Reads a `.far` and checks it against every rule of the packaging specification. Throws InputError.
Description readFar(std::string_view bytes, const std::string& file);

/// Adds the manifest that names `top` to the entries of a package.
std::string writeFar(const Definition& top, std::vector<ZipEntry> entries);

/// Where an entry goes below the root; empty for one that is not installed.
std::string installedPath(std::string_view entry);

}  // namespace farsolve
