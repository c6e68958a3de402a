#include "cli/commands/commands.hpp"

namespace farsolve::cli {

std::vector<Subcommand> allCommands() {
  std::vector<Subcommand> commands{
      installCommand(),  removeCommand(),    upgradeCommand(), autoremoveCommand(), holdCommand(),  unholdCommand(),
      defaultsCommand(), listCommand(),      searchCommand(),  showCommand(),       filesCommand(), depsCommand(),
      rdepsCommand(),    providersCommand(), whyCommand(),     whyNotCommand(),     graphCommand(), verifyCommand(),
      whatifCommand(),   checkCommand(),     mergeCommand(),   solveCommand(),      packCommand(),  apiCommand(),
      whichCommand(),    classpathCommand(), indexCommand(),
  };
  for (const auto& group : {historyCommands(), sourceCommands(), serverCommands(), adoptionCommands()}) {
    commands.insert(commands.end(), group.begin(), group.end());
  }
  return commands;
}

}  // namespace farsolve::cli
