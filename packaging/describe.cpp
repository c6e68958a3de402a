#include "packaging/describe.hpp"

#include "archive/io/files.hpp"
#include "cli/commands/commands.hpp"

int main() {
  using namespace farsolve;
  const std::vector<cli::Subcommand> commands = cli::allCommands();
  writeFileAtomically("farsolve.1", cli::manPage(commands));
  writeFileAtomically("farsolve.bash", cli::bashCompletion(commands));
  writeFileAtomically("_farsolve", cli::zshCompletion(commands));
}
