#include "cli/commands/commands.hpp"

namespace farsolve::cli {

std::vector<Subcommand> sourceCommands() { return {}; }

}  // namespace farsolve::cli
