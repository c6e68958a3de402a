#include "cli/commands/commands.hpp"

namespace farsolve::cli {

std::vector<Subcommand> adoptionCommands() { return {}; }

}  // namespace farsolve::cli
