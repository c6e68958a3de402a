#pragma once

#include <array>
#include <string>
#include <string_view>

namespace farsolve {

/// The extensions of the checksum files of a Maven repository, the most usual first.
inline constexpr std::array<std::string_view, 4> checksumKinds{"sha1", "sha256", "sha512", "md5"};

/// In lower-case hexadecimal.
std::string checksumOf(std::string_view kind, std::string_view bytes);

}  // namespace farsolve
