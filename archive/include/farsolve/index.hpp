#pragma once

#include <cstdint>
#include <farsolve/error.hpp>
#include <filesystem>
#include <string>
#include <vector>

namespace farsolve {

enum class IndexFormat : std::uint8_t {
  automatic,  ///< farsolve's own, and if there are bundles also OSGi's
  osgi,       ///< `index.xml`, an OSGi R5 repository index of the bundles
  farsolve,   ///< `farsolve.index`, with packages of every format
};

struct IndexOptions {
  std::filesystem::path folder{};  ///< searched as a source is; the index is written into it
  IndexFormat format = IndexFormat::automatic;
  std::filesystem::path signingKey{};  ///< the secret key that signs farsolve's index; it is made if it does not exist
  std::uint64_t validSeconds = 0;      ///< after this time, clients refuse the signed index; 0 is never
};

struct IndexedPackage {
  std::string name;
  std::string version;
  std::filesystem::path file;
};

struct IndexResult {
  std::filesystem::path file;                ///< OSGi's index if that was written, else farsolve's
  std::vector<IndexedPackage> packages;      ///< of that file
  std::vector<std::string> warnings;         ///< a bad package spoils only itself, and is named here
  std::vector<std::filesystem::path> files;  ///< all indexes that were written
  std::string publicKey;                     ///< if one was signed
};

/// Writes or replaces the index of a folder. Unless it is signed, the same files always give the same bytes.
/// Throws InputError if it is no folder or no format suits it, and EnvironmentError if it cannot be written.
IndexResult writeIndex(const IndexOptions& options);

}  // namespace farsolve
