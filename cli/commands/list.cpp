
#include "cli/commands/commands.hpp"
#include "cli/session.hpp"

namespace farsolve::cli {
namespace {

Status list(Session& session, const Arguments& arguments) {
  if (arguments.has("--available")) {
    return session.answer(session.open().list(Scope::available), "the sources have no packages; name one with --repo");
  }
  return session.answer(session.open().list(Scope::installed), "nothing is installed");
}

Status search(Session& session, const Arguments& arguments) {
  return session.answer(session.open().search(arguments.operands.front()), "nothing matches");
}

}  // namespace

Subcommand listCommand() {
  return {.name = "list",
          .summary = "List the installed packages",
          .example = "--available --repo packages",
          .flags = {{"--available", "", "List the packages of the sources instead"}},
          .run = list};
}

Subcommand searchCommand() {
  return {.name = "search",
          .summary = "Find packages by a part of their name, or of what they provide",
          .example = "log --repo packages",
          .operands = {"TEXT", 1, 1},
          .run = search};
}

}  // namespace farsolve::cli
