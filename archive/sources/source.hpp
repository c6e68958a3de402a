#pragma once

#include <farsolve/source.hpp>
#include <string_view>

namespace farsolve {

inline constexpr std::string_view mavenPrefix = "maven:";

/// Whether the filters of a source let it offer this name.
bool offersName(const Source& source, std::string_view name);

}  // namespace farsolve
