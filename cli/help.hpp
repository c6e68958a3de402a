#pragma once

#include <span>

#include "cli/output/text.hpp"
#include "cli/subcommand.hpp"

namespace farsolve::cli {

void addOverview(Text& text, std::span<const Subcommand> commands);
void addHelp(Text& text, const Subcommand& command);

}  // namespace farsolve::cli
