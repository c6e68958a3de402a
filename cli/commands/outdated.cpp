#include <farsolve/sources.hpp>

#include "cli/commands/commands.hpp"
#include "cli/project_choice.hpp"
#include "cli/session.hpp"

namespace farsolve::cli {
namespace {

void addUpgrades(Text& text, std::span<const Upgrade> upgrades) {
  if (upgrades.empty()) {
    text.line("No source has a newer version of any package.");
    return;
  }
  std::vector<Row> rows{{{"Package", Ink::bold}, {"Now", Ink::bold}, {"Possible", Ink::bold}, {"Latest", Ink::bold}}};
  for (const Upgrade& each : upgrades) {
    const bool moves = each.possible != each.version;
    rows.push_back(
        {{each.name}, {each.version}, {moves ? each.possible : "-", moves ? Ink::green : Ink::faint}, {each.latest}});
    if (!each.reason.empty()) rows.back().push_back({each.reason, Ink::yellow});
  }
  if (std::ranges::any_of(upgrades, [](const Upgrade& each) { return !each.reason.empty(); }))
    rows.front().push_back({"Why not the latest", Ink::bold});
  text.table(rows);
}

Status outdated(Session& session, const Arguments& arguments) {
  const Workspace workspace = session.open();
  std::string project = projectOperand(arguments);
  const bool asksOfEmptyRoot = project.empty() && workspace.list(Scope::installed).empty();
  const WorkspaceOptions options = session.options();
  if (asksOfEmptyRoot || (project.empty() && options.sources.empty() && savedSources(options).empty()))
    project = projectInPlaceOfRoot(session);
  const std::vector<Upgrade> upgrades =
      workspace.outdated(project, arguments.request(Command::install, workspace.defaults()).policy);
  const auto addText = [&](Text& text) {
    if (project.empty() && asksOfEmptyRoot) return session.console().inform("nothing is installed");
    addUpgrades(text, upgrades);
  };
  const auto addFields = [&](Json& json) {
    json.objects("packages", upgrades, [](Json& entry, const Upgrade& each) {
      entry.field("name", each.name).field("version", each.version).field("possible", each.possible);
      entry.field("latest", each.latest).field("reason", each.reason);
    });
  };
  return session.answer(Status::yes, addText, addFields);
}

}  // namespace

Subcommand outdatedCommand() {
  return {.name = "outdated",
          .summary = "List newer versions: the newest that works, the newest of all, and what stands between",
          .example = "pom.xml --check-api enforce",
          .operands = {"[PROJECT]", 0, 1},
          .flags = flagsWith({}, {policyOptions()}),
          .run = outdated};
}

}  // namespace farsolve::cli
