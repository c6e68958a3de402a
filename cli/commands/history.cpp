#include "cli/commands/commands.hpp"

namespace farsolve::cli {

std::vector<Subcommand> historyCommands() { return {}; }

}  // namespace farsolve::cli
