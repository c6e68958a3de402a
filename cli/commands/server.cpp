#include "cli/commands/commands.hpp"

namespace farsolve::cli {

std::vector<Subcommand> serverCommands() { return {}; }

}  // namespace farsolve::cli
