#pragma once

#include <farsolve/source.hpp>
#include <string_view>

namespace farsolve {

inline constexpr std::string_view mavenPrefix = "maven:";

/// Throws InputError for a URL with a password, which would be shown and stored wherever the URL is.
void refuseCredentials(const std::string& location);

/// Whether the filters of a source let it offer this name.
bool offersName(const Source& source, std::string_view name);

}  // namespace farsolve
