#pragma once

#include "archive/workspace/core.hpp"

namespace farsolve {

/// Puts back the files of the packages at these positions of the root's state, from their kept archives or else from
/// the sources. Other damaged files are mended too if the root has their archives.
void mend(WorkspaceCore& core, std::span<const std::size_t> positions);

}  // namespace farsolve
