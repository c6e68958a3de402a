#pragma once

#include "archive/workspace/core.hpp"

namespace farsolve {

/// As `Workspace::outdated`.
std::vector<Upgrade> outdatedIn(WorkspaceCore& core, const std::string& project, Policy policy);

}  // namespace farsolve
