#pragma once

#include <string>
#include <vector>

namespace farsolve {

/// The `-runbundles` that a `.bndrun` should have.
struct RunBundles {
  std::string instruction;           ///< as it is to stand in the file, without a line end
  std::vector<std::string> added;    ///< the entries that the file lacks
  std::vector<std::string> removed;  ///< those of the file that the plan does without

  [[nodiscard]] bool isStale() const { return !added.empty() || !removed.empty(); }
};

}  // namespace farsolve
