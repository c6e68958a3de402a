#include <farsolve/bndrun.hpp>

#include "cli/commands/commands.hpp"
#include "cli/output/verdict.hpp"
#include "cli/session.hpp"
#include "resolver/model/text.hpp"

namespace farsolve::cli {
namespace {

void addDifference(Text& text, const std::string& file, const RunBundles& bundles, bool isWritten) {
  const std::string subject = "The -runbundles of " + file;
  if (!bundles.isStale()) {
    text.line(subject + " are up to date.");
    return;
  }
  text.line(subject + (isWritten ? " are rewritten:" : " are stale; --write would change:"), Ink::bold);
  for (const std::string& entry : bundles.removed) text.line("  - " + entry);
  for (const std::string& entry : bundles.added) text.line("  + " + entry);
}

Status runbundles(Session& session, const Arguments& arguments) {
  const std::string& file = arguments.operands.front();
  const bool writes = arguments.has("--write");
  const bool checks = arguments.has("--check");
  if (writes && checks) throw InputError("--write and --check exclude each other");
  if (!hasExtension(file, ".bndrun")) throw InputError({file}, "its name does not end in .bndrun");
  const Workspace workspace = session.open();
  Request request = arguments.request(Command::install, workspace.defaults());
  request.fromScratch = true;
  request.warnOfBreaks = false;
  const Verdict verdict = workspace.resolve(request);
  const auto* plan = std::get_if<Plan>(&verdict);
  if (plan == nullptr) return session.answer(verdict);

  const RunBundles bundles = runBundlesOf(file, *plan);
  if (writes && bundles.isStale()) writeRunBundles(file, bundles);
  for (const std::string& warning : plan->warnings) session.warn(warning);
  const auto addText = [&](Text& text) {
    if (writes || checks) return addDifference(text, file, bundles, writes);
    for (const std::string_view line : split(bundles.instruction, '\n'))
      text.add(line.starts_with('\t') ? "    " : "").line(trimmed(line));
  };
  return session.answer(checks && bundles.isStale() ? Status::no : Status::yes, addText, [&](Json& json) {
    json.field("runbundles", bundles.instruction).strings("added", bundles.added).strings("removed", bundles.removed);
  });
}

}  // namespace

Subcommand runbundlesCommand() {
  return {.name = "runbundles",
          .summary = "Resolve a .bndrun, and print, write or check its -runbundles",
          .example = "app.bndrun --repo index.xml --write",
          .operands = {"FILE.bndrun", 1, 1},
          .flags = flagsWith({{"--write", "", "Put them into the file, and change nothing else there"},
                              {"--check", "", "Exit with 1 if those in the file are stale"}},
                             {policyOptions()}),
          .run = runbundles};
}

}  // namespace farsolve::cli
