#pragma once

#include "archive/workspace/core.hpp"

namespace farsolve {

/// Remembers that a `sync` had nothing to do, with all that this rested on, so that the next one need not resolve. It
/// never fails: at worst it forgets.
class SyncCache {
 public:
  /// Looks at the root and the lock file, so it must be made before the `sync` reads those.
  SyncCache(const WorkspaceCore& core, const SyncOptions& options);

  /// The plan of that `sync`, which has warnings at most. Nothing if anything has changed since.
  [[nodiscard]] std::optional<Plan> recall() const;

  /// For a `sync` that has run to its end. Nothing is kept if it has changed the root or the lock file.
  void keep(const Plan& plan) const;

 private:
  [[nodiscard]] const Surroundings& around() const { return core_.surroundingsOf({&options_.project, 1}); }
  [[nodiscard]] std::string inputs() const;

  const WorkspaceCore& core_;
  const SyncOptions& options_;
  std::filesystem::path file_;  // empty if such a sync is never remembered
  std::string inputs_;
};

}  // namespace farsolve
