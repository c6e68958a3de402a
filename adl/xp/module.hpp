#pragma once

#include "resolver/model/package.hpp"

namespace farsolve::xp {

inline constexpr std::string_view formatName = "xp";
inline constexpr std::string_view descriptorName = "module.xp";

/// A module without dependencies. Throws an InputError that has no place yet.
Description newModule(const std::string& name, const std::string& version);

/// Reads the header of a `module.xp`, and runs nothing. Throws InputError.
Description readModule(std::string bytes, const std::string& file);

}  // namespace farsolve::xp
