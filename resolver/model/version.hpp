#pragma once

#include <array>
#include <cstdint>
#include <string_view>

namespace farsolve {

enum class VersionOrder : std::uint8_t {
  maven,
  integer,
  osgi,       ///< three numbers, then a qualifier by character code; none comes first
  triplet,    ///< the same, but none comes last
  string,     ///< by character code
  timestamp,  ///< yyyyMMdd[.HHmmss]
  sbaz,       ///< run by run: letters before digits before all else
  php,        ///< as `version_compare`
};

/// What stored files call each order.
inline constexpr std::array<std::string_view, 8> orderNames{"maven",  "integer",   "osgi", "triplet",
                                                            "string", "timestamp", "sbaz", "php"};

/// Negative, zero or positive as `left` is older, the same or newer. The empty version is older than all others.
int compareVersions(VersionOrder order, std::string_view left, std::string_view right);

bool isPreRelease(VersionOrder order, std::string_view version);

/// Whether the text is `major[.minor[.micro[.qualifier]]]`.
bool isOsgiVersion(std::string_view text);

/// Whether the text can be told from a range, and can name a folder.
bool isVersion(std::string_view text);

}  // namespace farsolve
