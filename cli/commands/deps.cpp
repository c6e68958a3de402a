
#include "cli/commands/commands.hpp"
#include "cli/commands/scope.hpp"
#include "cli/session.hpp"

namespace farsolve::cli {
namespace {

Status deps(Session& session, const Arguments& arguments) {
  const std::string& spec = arguments.operands.front();
  return session.answer(session.open().dependencies(spec, scopeOf(arguments)),
                        "no package meets a requirement of " + spec);
}

Status rdeps(Session& session, const Arguments& arguments) {
  const std::string& spec = arguments.operands.front();
  return session.answer(session.open().dependents(spec, scopeOf(arguments)), "nothing depends on " + spec);
}

Status providers(Session& session, const Arguments& arguments) {
  const std::string& signature = arguments.operands.front();
  return session.answer(session.open().providers(signature, scopeOf(arguments)), "nothing provides " + signature);
}

}  // namespace

Subcommand depsCommand() {
  return {.name = "deps",
          .summary = "List the packages that could meet a package's requirements",
          .example = "shop.Store --installed",
          .operands = {"SPEC", 1, 1},
          .flags = {installedFlag},
          .run = deps};
}

Subcommand rdepsCommand() {
  return {.name = "rdeps",
          .summary = "List the packages that depend directly on a package",
          .example = "log.Plain --repo packages",
          .operands = {"SPEC", 1, 1},
          .flags = {installedFlag},
          .run = rdeps};
}

Subcommand providersCommand() {
  return {.name = "providers",
          .summary = "List the providers of an interface, best first",
          .example = "'log.Api@[1,2)' --repo packages",
          .operands = {"SIGNATURE[@RANGE]", 1, 1},
          .flags = {installedFlag},
          .run = providers};
}

}  // namespace farsolve::cli
