#pragma once

#include <cstdint>
#include <farsolve/error.hpp>
#include <filesystem>
#include <string>
#include <vector>

namespace farsolve {

enum class IndexFormat : std::uint8_t {
  automatic,  ///< whichever suits the packages in the folder
  osgi,       ///< `index.xml`, an OSGi R5 repository index of the bundles
};

struct IndexOptions {
  std::filesystem::path folder;  ///< searched as a source is; the index is written into it
  IndexFormat format = IndexFormat::automatic;
};

struct IndexedPackage {
  std::string name;
  std::string version;
  std::filesystem::path file;
};

struct IndexResult {
  std::filesystem::path file;
  std::vector<IndexedPackage> packages;
  std::vector<std::string> warnings;  ///< a bad package spoils only itself, and is named here
};

/// Writes or replaces the index of a folder. The same files always give the same bytes, wherever the folder is.
/// Throws InputError if it is no folder or no format suits it, and EnvironmentError if it cannot be written.
IndexResult writeIndex(const IndexOptions& options);

}  // namespace farsolve
