#pragma once

#include <functional>

#include "resolver/model/package.hpp"

// A package that is one XML file, which lists its files by URL.
namespace farsolve {

struct LinkedFile {
  std::string path;      ///< below the root
  std::string location;  ///< a URL or a path, resolved against the package's own location
  std::string digest;
  std::uint64_t size = 0;  ///< or 0
};

/// Empty for any other package.
std::vector<LinkedFile> linkedFilesOf(const Description& package);

/// The same package with each link led to `locate(file)`, a local path. The archive that a root keeps stays the same.
Description relinked(Description package, const std::function<std::string(const LinkedFile&)>& locate);

}  // namespace farsolve
