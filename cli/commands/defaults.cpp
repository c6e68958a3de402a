#include <algorithm>

#include "cli/commands/commands.hpp"
#include "cli/session.hpp"
#include "resolver/model/escape.hpp"

namespace farsolve::cli {
namespace {

bool changesPolicy(const Arguments& arguments) {
  return arguments.has("--clear") ||
         std::ranges::any_of(policyOptions(), [&](const Option& option) { return arguments.has(option.flag); });
}

Status defaults(Session& session, const Arguments& arguments) {
  Workspace workspace = session.open();
  Policy policy =
      arguments.request(Command::install, arguments.has("--clear") ? Policy() : workspace.defaults()).policy;
  // Later commands may run in any folder below the root.
  for (std::string* file : {&policy.apiIgnoreFile, &policy.settingsFile}) {
    if (!file->empty() && changesPolicy(arguments)) *file = std::filesystem::absolute(*file).lexically_normal();
  }
  if (changesPolicy(arguments)) workspace.saveDefaults(policy);

  const std::vector<Setting> settings = settingsOf(policy, {});
  const auto addText = [&](Text& text) {
    if (settings.empty()) text.line("The root has no saved policy.");
    for (const auto& [flag, value] : settings) text.add(flag).line(value.empty() ? "" : " " + shellQuoted(value));
  };
  return session.answer(Status::yes, addText, [&](Json& json) { json.strings("defaults", wordsOf(settings)); });
}

}  // namespace

Subcommand defaultsCommand() {
  return {.name = "defaults",
          .summary = "Show the root's saved policy, or add flags to it",
          .example = "--prefer log.Plain --versions single",
          .flags = flagsWith({{"--clear", "", "Forget the saved policy first"}}, {policyOptions()}),
          .run = defaults};
}

}  // namespace farsolve::cli
