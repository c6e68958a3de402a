#pragma once

#include <array>
#include <string_view>

#include "archive/io/digest.hpp"

namespace farsolve {

/// The extensions of the checksum files of a Maven repository, the most usual first.
inline constexpr std::array<std::string_view, 4> checksumKinds{"sha1", "sha256", "sha512", "md5"};

}  // namespace farsolve
