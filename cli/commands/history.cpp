#include <fmt/chrono.h>

#include <farsolve/history.hpp>

#include "cli/commands/commands.hpp"
#include "cli/output/verdict.hpp"
#include "cli/session.hpp"

namespace farsolve::cli {
namespace {

std::string timeOf(const Transaction& transaction) {
  return transaction.time == 0 ? "" : fmt::format("{:%Y-%m-%dT%H:%M:%SZ}", fmt::gmtime(transaction.time));
}

void addTransaction(Json& json, const Transaction& transaction) {
  json.number("id", transaction.id).field("time", timeOf(transaction)).field("command", transaction.command);
  json.strings("checkpoints", transaction.checkpoints);
  addVerdict(json, Plan{transaction.steps});
}

Status showHistory(Session& session, const Arguments& arguments) {
  std::vector<Transaction> transactions = history(session.options());
  const std::string id = arguments.operands.empty() ? "" : arguments.operands.front();
  std::erase_if(transactions, [&](const Transaction& each) { return !id.empty() && std::to_string(each.id) != id; });
  if (transactions.empty() && !id.empty()) throw RefusalError("The history has no transaction " + id + ".");
  if (transactions.empty() && !session.json()) session.console().inform("the root has no history yet");
  const auto addText = [&](Text& text) {
    std::vector<Row> rows;
    for (const Transaction& each : transactions) {
      std::string notes = each.steps.empty() ? "" : "(" + totalsOf({each.steps}) + ")";
      for (const std::string& name : each.checkpoints) notes += fmt::format("{}[{}]", notes.empty() ? "" : " ", name);
      rows.push_back({{std::to_string(each.id), Ink::bold},
                      {timeOf(each), Ink::faint},
                      {each.time == 0 ? "(before the history began)" : each.command},
                      {notes}});
    }
    text.table(rows);
    if (!id.empty()) addSteps(text, transactions.front().steps);
  };
  return session.answer(Status::yes, addText,
                        [&](Json& json) { json.objects("transactions", transactions, addTransaction); });
}

Status checkpoint(Session& session, const Arguments& arguments) {
  const std::string& name = arguments.operands.front();
  if (arguments.has("--delete")) {
    deleteCheckpoint(session.options(), name);
    return session.answer(
        Status::yes, [&](Text& text) { text.line("Deleted " + name + "."); },
        [&](Json& json) { json.field("name", name); });
  }
  const std::uint64_t id = setCheckpoint(session.options(), name);
  return session.answer(
      Status::yes, [&](Text& text) { text.line(fmt::format("{} is the state after transaction {}.", name, id)); },
      [&](Json& json) { json.field("name", name).number("id", id); });
}

Status cleanRoot(Session& session, const Arguments& arguments) {
  const CleanOptions how{arguments.has("--checkpoints"), arguments.has("--downloads"), arguments.has("--dry-run")};
  const Cleaning cleaning = clean(session.options(), how);
  const auto addText = [&](Text& text) {
    text.line(fmt::format("{} {}: {}{}.", how.dryRun ? "Would free" : "Freed", sizeInWords(cleaning.bytes),
                          counted(cleaning.archives, "old archive"), how.downloads ? " and the downloads" : ""));
  };
  return session.answer(Status::yes, addText, [&](Json& json) {
    json.number("archives", cleaning.archives).number("bytes", cleaning.bytes);
  });
}

}  // namespace

Subcommand historyCommand() {
  return {.name = "history",
          .summary = "List past transactions, or the steps of one",
          .example = "3",
          .operands = {"[ID]", 0, 1},
          .run = showHistory};
}

Subcommand checkpointCommand() {
  return {.name = "checkpoint",
          .summary = "Name the present state, to roll back to",
          .example = "before-upgrade",
          .operands = {"NAME", 1, 1},
          .flags = {{"--delete", "", "Forget the name instead"}},
          .run = checkpoint};
}

Subcommand cleanCommand() {
  return {.name = "clean",
          .summary = "Free the archives that only old states hold",
          .example = "--dry-run",
          .flags = {{"--checkpoints", "", "Also those that checkpoints hold, which deletes those checkpoints"},
                    {"--downloads", "", "Also empty the cache of downloads"},
                    {"--dry-run", "", "Count, and delete nothing"}},
          .run = cleanRoot};
}

}  // namespace farsolve::cli
