#pragma once

#include <farsolve/report.hpp>

#include "cli/subcommand.hpp"

namespace farsolve::cli {

inline constexpr Flag installedFlag{"--installed", "", "Look in the root alone, not in the sources"};

inline Scope scopeOf(const Arguments& arguments) {
  return arguments.has(installedFlag.name) ? Scope::installed : Scope::everywhere;
}

}  // namespace farsolve::cli
