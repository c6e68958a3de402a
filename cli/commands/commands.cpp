#include "cli/commands/commands.hpp"

namespace farsolve::cli {

std::vector<Subcommand> allCommands() {
  return {
      installCommand(),  removeCommand(),    upgradeCommand(), autoremoveCommand(), holdCommand(),  unholdCommand(),
      defaultsCommand(), listCommand(),      searchCommand(),  showCommand(),       filesCommand(), depsCommand(),
      rdepsCommand(),    providersCommand(), whyCommand(),     whyNotCommand(),     graphCommand(), verifyCommand(),
      whatifCommand(),   checkCommand(),     mergeCommand(),   solveCommand(),      packCommand(),  apiCommand(),
      whichCommand(),    classpathCommand(), indexCommand(),
  };
}

}  // namespace farsolve::cli
