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
Subcommand holdCommand();
Subcommand unholdCommand();
Subcommand defaultsCommand();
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
Subcommand whatifCommand();
Subcommand checkCommand();
Subcommand mergeCommand();
Subcommand solveCommand();
Subcommand packCommand();
Subcommand apiCommand();
Subcommand whichCommand();
Subcommand classpathCommand();
Subcommand indexCommand();

std::vector<Subcommand> historyCommands();
std::vector<Subcommand> sourceCommands();
std::vector<Subcommand> serverCommands();
std::vector<Subcommand> adoptionCommands();

}  // namespace farsolve::cli
