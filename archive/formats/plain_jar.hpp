#pragma once

#include "resolver/model/package.hpp"

namespace farsolve {

inline constexpr std::string_view plainJarFormat = "jar";

/// A jar that is no bundle, as a package that has dependencies only if it is stamped. Its name and its version each
/// come from the first to give one: its only `pom.properties`, its file name if that has a version, its manifest, its
/// file name.
Description readPlainJar(std::string_view bytes, const std::string& file);

}  // namespace farsolve
