#include <fmt/format.h>

#include "cli/commands/commands.hpp"
#include "cli/output/verdict.hpp"
#include "cli/session.hpp"
#include "resolver/model/options.hpp"
#include "resolver/model/text.hpp"

namespace farsolve::cli {
namespace {

/// Linkage cannot be judged without the jars, so asking for that check downloads them to the cache. Offline, a plan
/// whose jars are not there stands, with its warning.
Verdict resolveWithJars(Workspace& workspace, const Request& request, bool isOffline) {
  for (;;) {
    Verdict verdict = workspace.resolve(request);
    const auto* plan = std::get_if<Plan>(&verdict);
    if (!asksForLinkage(request.policy) || plan == nullptr || plan->downloads.packages == 0) return verdict;
    try {
      workspace.fetch(*plan);
    } catch (const EnvironmentError&) {
      if (!isOffline) throw;
      return verdict;
    }
  }
}

Status whyNot(Session& session, const Arguments& arguments) {
  Workspace workspace = session.open();
  const Verdict verdict =
      resolveWithJars(workspace, arguments.request(Command::install, workspace.defaults()), session.options().offline);
  const auto* plan = std::get_if<Plan>(&verdict);
  if (plan == nullptr || session.json()) return session.answer(verdict);

  std::vector<std::string> specs = arguments.operands;
  sortUnique(specs);
  Text text = session.console().text();
  text.line(fmt::format("Nothing stands in the way of installing {}.", fmt::join(specs, ", ")), Ink::bold);
  session.console().print(text.view());
  return session.answer(verdict);
}

}  // namespace

Subcommand whyNotCommand() {
  return {.name = "why-not",
          .summary = "Explain why packages cannot be installed, or show that they can",
          .example = "shop.Store-2.0 --repo packages",
          .operands = {"SPEC...", 1, unlimited},
          .flags = flagsWith({}, {policyOptions(), hypothesisOptions()}),
          .run = whyNot};
}

}  // namespace farsolve::cli
