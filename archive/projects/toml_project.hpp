#pragma once

#include "archive/projects/project.hpp"

namespace farsolve {

inline constexpr std::string_view tomlExtension = ".toml";

/// Reads a `farsolve.toml`, whose paths start at its own folder. Throws InputError.
Project readTomlProject(std::string bytes, const std::string& file);

}  // namespace farsolve
