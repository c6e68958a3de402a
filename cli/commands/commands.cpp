#include "cli/commands/commands.hpp"

namespace farsolve::cli {

std::vector<Subcommand> allCommands() {
  std::vector<Subcommand> commands;
  const auto add = [&](std::string_view topic, std::initializer_list<Subcommand (*)()> makers) {
    for (const auto make : makers) commands.emplace_back(make()).topic = topic;
  };
  add("Change the root", {installCommand, syncCommand, removeCommand, upgradeCommand, autoremoveCommand, holdCommand,
                          unholdCommand, markCommand, promoteCommand, defaultsCommand, adoptCommand});
  add("Go back, or reproduce it",
      {historyCommand, checkpointCommand, rollbackCommand, cleanCommand, lockCommand, restoreCommand});
  add("Ask", {listCommand, searchCommand, showCommand, filesCommand, depsCommand, rdepsCommand, providersCommand,
              whyCommand, whyNotCommand, treeCommand, graphCommand, outdatedCommand, sbomCommand, verifyCommand,
              whichCommand, apiCommand});
  add("Run", {runCommand, classpathCommand, runbundlesCommand});
  add("Ask in bulk", {whatifCommand, checkCommand, mergeCommand, solveCommand});
  add("Sources and plug-ins", {repoCommand, updateCommand, trustCommand});
  add("Make and share packages", {packCommand, indexCommand, advertiseCommand, publishCommand, serveCommand,
                                  shareCommand, retractCommand, keysCommand});
  return commands;
}

}  // namespace farsolve::cli
