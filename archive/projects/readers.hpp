#pragma once

#include "archive/projects/project.hpp"

namespace farsolve {

/// Whether a spec is named like a file that readProject reads.
bool isProjectFileName(std::string_view spec);

/// Throws InputError.
Project readProject(const std::string& file, const Reporter& reporter);

}  // namespace farsolve
