#pragma once

#include <map>
#include <span>

#include "cli/output/text.hpp"
#include "cli/subcommand.hpp"

namespace farsolve::cli {

void addOverview(Text& text, std::span<const Subcommand> commands, const std::map<std::string, std::string>& plugins);
void addHelp(Text& text, const Subcommand& command);

}  // namespace farsolve::cli
