#pragma once

#include <chrono>
#include <cstdint>
#include <string>
#include <vector>

#include "resolver/model/package.hpp"

namespace farsolve {

struct SourceFile {
  std::string path;
  std::uint64_t stamp = 0;  ///< a hash of path, size, times and inode
  bool settled = false;     ///< old enough that a further change would change the stamp
  bool exists = true;
};

/// The files of a source at one moment, in no particular order.
struct Listing {
  std::string identity;  ///< names the cache file
  std::vector<SourceFile> files;
  std::vector<std::string> warnings;
  bool isOneFile = false;
  std::string location;  ///< the URL of that file, if it is a copy
  std::map<std::string, Description>
      recorded;  ///< by path: what a root knows of archives that do not describe themselves
};

/// Lists a folder, a root or one file. Throws InputError if it is none of these.
Listing listSource(const std::string& source);

/// A file that cannot be examined still gets a stamp, so that reading it reports the cause. It counts as settled
/// if it has been so from the time `since` on.
SourceFile stampFile(std::string path, std::chrono::system_clock::time_point since = std::chrono::system_clock::now());

}  // namespace farsolve
