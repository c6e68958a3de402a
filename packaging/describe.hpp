#pragma once

#include <string>

#include "cli/subcommand.hpp"

namespace farsolve::cli {

std::string manPage(std::span<const Subcommand> commands);
std::string bashCompletion(std::span<const Subcommand> commands);
std::string zshCompletion(std::span<const Subcommand> commands);

}  // namespace farsolve::cli
