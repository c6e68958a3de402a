#pragma once

// Where a server keeps its own files, as paths below its directory, and the routes that its clients use.
namespace farsolve::serverLayout {

inline constexpr const char* home = ".farsolve-server";
inline constexpr const char* keys = "keys";
inline constexpr const char* lock = "lock";
inline constexpr const char* index = "index";
inline constexpr const char* nextIndex = "index.next";
inline constexpr const char* retracted = "retracted";
inline constexpr const char* maven = "maven";

inline constexpr const char* packagesRoute = "packages";

}  // namespace farsolve::serverLayout
