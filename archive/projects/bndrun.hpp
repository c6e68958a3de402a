#pragma once

#include "adl/bnd/instructions.hpp"
#include "archive/projects/project.hpp"

// bnd's run files on the disk.
namespace farsolve {

/// The files, variables and working folder of this process. `reporter` outlives the result.
bnd::Environment bndEnvironment(const Reporter& reporter);

Project readBndrun(const std::string& file, const Reporter& reporter);

}  // namespace farsolve
