#pragma once

#include "archive/state/state.hpp"

namespace farsolve {

/// A root as one file. A package has its files only where its archive cannot tell them.
struct LockFile {
  RootState state;
  std::vector<std::string> given;  ///< the sources that were named beside the saved ones

  bool operator==(const LockFile&) const = default;
};

/// What a lock file keeps of a state.
LockFile lockOf(RootState state);

std::string formatLockFile(const LockFile& lock);

/// Throws InputError.
LockFile readLockFile(std::string bytes, const std::string& file);

}  // namespace farsolve
