#pragma once

#include "archive/workspace/core.hpp"

// What a root or a plan holds, as a tree and as a list.
namespace farsolve {

/// As `Workspace::tree`.
std::variant<std::vector<TreeLine>, Verdict> treeIn(const WorkspaceCore& core, const TreeOptions& options);

/// As `Workspace::inventory`.
std::vector<InventoryItem> inventoryIn(const WorkspaceCore& core, const std::string& project, const Policy& policy);

}  // namespace farsolve
