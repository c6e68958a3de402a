#include "cli/commands/commands.hpp"
#include "cli/output/verdict.hpp"
#include "cli/project_choice.hpp"
#include "cli/questions.hpp"
#include "cli/session.hpp"

namespace farsolve::cli {
namespace {

Status syncProject(Session& session, const Arguments& arguments) {
  const bool dryRun = arguments.has("--dry-run");
  Workspace workspace = session.open();
  const SyncOptions options{.project = arguments.operands.empty() ? findProject() : projectOperand(arguments),
                            .policy = arguments.request(Command::install, workspace.defaults()).policy,
                            .locked = arguments.has("--locked"),
                            .upgrade = arguments.has("--upgrade")};
  std::vector<std::string> shown;
  const Verdict verdict = workspace.sync(options, [&](const Plan& plan) {
    if (!dryRun) present(session, plan, !arguments.has("--yes"));
    shown = plan.warnings;
    return !dryRun;
  });
  const auto* plan = std::get_if<Plan>(&verdict);
  if (plan == nullptr || dryRun) return session.answer(verdict);
  const auto addText = [&](Text& text) {
    for (const std::string& warning : plan->warnings) {
      if (std::ranges::count(shown, warning) == 0) addWarnings(text, {&warning, 1});
    }
    if (!plan->steps.empty()) text.line("Done.");
  };
  return session.answer(
      Status::yes, addText, [&](Json& json) { addVerdict(json, verdict); }, plan->warnings);
}

}  // namespace

Subcommand syncCommand() {
  return {.name = "sync",
          .summary = "Make the root hold what a project needs and nothing else, and lock the versions",
          .example = "farsolve.toml --locked",
          .operands = {"[PROJECT]", 0, 1},
          .flags = flagsWith({{"--locked", "", "Exit with 1 if farsolve.lock would change"},
                              {"--upgrade", "", "Take the newest versions that the project allows"},
                              {"--dry-run", "", "Show the plan and change nothing"}},
                             {policyOptions()}),
          .run = syncProject};
}

}  // namespace farsolve::cli
