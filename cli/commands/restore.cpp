#include <farsolve/history.hpp>

#include "cli/commands/commands.hpp"
#include "cli/output/verdict.hpp"
#include "cli/questions.hpp"
#include "cli/session.hpp"

// The commands that put a root into a state that is known beforehand, so that nothing is solved.
namespace farsolve::cli {
namespace {

constexpr Flag dryRunFlag{"--dry-run", "", "Show the plan and change nothing"};

Status reviewed(Session& session, const Arguments& arguments, const std::function<void(const Review&)>& change) {
  const bool dryRun = arguments.has(dryRunFlag.name);
  Plan shown;
  change([&](const Plan& plan) {
    shown = plan;
    if (!dryRun) present(session, plan, !arguments.has("--yes"));
    return !dryRun;
  });
  if (dryRun) return session.answer(shown);
  dropUnchecked(shown);
  return session.answer(
      Status::yes, [](Text& text) { text.line("Done."); }, [&](Json& json) { addVerdict(json, shown); },
      shown.warnings);
}

Status rollBack(Session& session, const Arguments& arguments) {
  const std::string target = arguments.operands.empty() ? "" : arguments.operands.front();
  return reviewed(session, arguments, [&](const Review& review) { rollback(session.options(), target, review); });
}

Status restoreLock(Session& session, const Arguments& arguments) {
  return reviewed(session, arguments,
                  [&](const Review& review) { restore(session.options(), arguments.operands.front(), review); });
}

Status adoptRoot(Session& session, const Arguments& arguments) {
  return reviewed(session, arguments, [&](const Review& review) { adopt(session.options(), review); });
}

Status lock(Session& session, const Arguments& arguments) {
  const std::string file =
      arguments.operands.empty() || arguments.operands.front() == "-" ? "" : arguments.operands.front();
  const std::string text = file.empty() ? lockText(session.options()) : "";
  if (!file.empty()) writeLockFile(session.options(), file);
  const auto addText = [&](Text& out) {
    file.empty() ? void(session.console().print(text)) : void(out.line("Wrote " + file + "."));
  };
  return session.answer(Status::yes, addText,
                        [&](Json& json) { file.empty() ? json.field("lock", text) : json.field("file", file); });
}

}  // namespace

Subcommand rollbackCommand() {
  return {.name = "rollback",
          .summary = "Undo the last transaction, or return to an earlier state",
          .example = "before-upgrade",
          .operands = {"[ID | CHECKPOINT]", 0, 1},
          .flags = {dryRunFlag},
          .run = rollBack};
}

Subcommand lockCommand() {
  return {.name = "lock",
          .summary = "Write the root as one flat file, or print that",
          .example = "team.lock",
          .operands = {"[FILE]", 0, 1},
          .run = lock};
}

Subcommand restoreCommand() {
  return {.name = "restore",
          .summary = "Make the root what a lock file says, or repair it",
          .example = "team.lock --root fresh",
          .operands = {"LOCKFILE", 1, 1},
          .flags = {dryRunFlag},
          .run = restoreLock};
}

Subcommand adoptCommand() {
  return {.name = "adopt",
          .summary = "Take over a directory that sbaz has managed",
          .example = "--root /opt/scala",
          .flags = {dryRunFlag},
          .run = adoptRoot};
}

}  // namespace farsolve::cli
