
#include "cli/commands/commands.hpp"
#include "cli/session.hpp"

namespace farsolve::cli {
namespace {

Status files(Session& session, const Arguments& arguments) {
  const std::vector<std::string> paths = session.open().files(arguments.operands.front());
  const auto addText = [&](Text& text) {
    for (const std::string& path : paths) text.line(path);
  };
  return session.answer(Status::yes, addText, [&](Json& json) { json.strings("files", paths); });
}

}  // namespace

Subcommand filesCommand() {
  return {.name = "files",
          .summary = "List a package's files, as paths below the root",
          .example = "shop.Store",
          .operands = {"SPEC", 1, 1},
          .run = files};
}

}  // namespace farsolve::cli
