#pragma once

#include "archive/workspace/core.hpp"

namespace farsolve {

/// As `Workspace::sync`.
Verdict syncIn(WorkspaceCore& core, const SyncOptions& options, const Review& review);

}  // namespace farsolve
