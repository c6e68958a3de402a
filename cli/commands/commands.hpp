#pragma once

#include <vector>

#include "cli/subcommand.hpp"

namespace farsolve::cli {

/// In the order of the help.
std::vector<Subcommand> allCommands();

Subcommand installCommand();
Subcommand removeCommand();
Subcommand upgradeCommand();
Subcommand autoremoveCommand();
Subcommand syncCommand();
Subcommand markCommand();
Subcommand treeCommand();
Subcommand outdatedCommand();
Subcommand sbomCommand();
Subcommand holdCommand();
Subcommand unholdCommand();
Subcommand promoteCommand();
Subcommand defaultsCommand();
Subcommand adoptCommand();
Subcommand historyCommand();
Subcommand checkpointCommand();
Subcommand rollbackCommand();
Subcommand cleanCommand();
Subcommand lockCommand();
Subcommand restoreCommand();
Subcommand listCommand();
Subcommand searchCommand();
Subcommand showCommand();
Subcommand filesCommand();
Subcommand depsCommand();
Subcommand rdepsCommand();
Subcommand providersCommand();
Subcommand whyCommand();
Subcommand whyNotCommand();
Subcommand graphCommand();
Subcommand verifyCommand();
Subcommand whichCommand();
Subcommand classpathCommand();
Subcommand runCommand();
Subcommand runbundlesCommand();
Subcommand apiCommand();
Subcommand whatifCommand();
Subcommand checkCommand();
Subcommand mergeCommand();
Subcommand solveCommand();
Subcommand repoCommand();
Subcommand updateCommand();
Subcommand trustCommand();
Subcommand packCommand();
Subcommand indexCommand();
Subcommand advertiseCommand();
Subcommand publishCommand();
Subcommand serveCommand();
Subcommand shareCommand();
Subcommand retractCommand();
Subcommand keysCommand();

}  // namespace farsolve::cli
