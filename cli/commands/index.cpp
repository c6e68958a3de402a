#include <farsolve/index.hpp>

#include "cli/commands/commands.hpp"
#include "cli/session.hpp"
#include "resolver/model/text.hpp"

namespace farsolve::cli {
namespace {

IndexFormat formatOf(const Arguments& arguments) {
  if (!arguments.has("--format")) return IndexFormat::automatic;
  const std::string format = arguments.value("--format");
  if (lowered(format) != "osgi") throw InputError("--format must be osgi, not \"" + format + "\"");
  return IndexFormat::osgi;
}

void addPackage(Json& json, const IndexedPackage& package) {
  json.field("name", package.name).field("version", package.version).field("file", package.file.string());
}

Status indexFolder(Session& session, const Arguments& arguments) {
  const IndexResult result = writeIndex({.folder = arguments.operands.front(), .format = formatOf(arguments)});
  for (const std::string& warning : result.warnings) session.warn(warning);
  const auto addText = [&](Text& text) {
    text.line("Indexed " + counted(result.packages.size(), "bundle") + " in " + result.file.string() + ".", Ink::bold);
  };
  return session.answer(Status::yes, addText, [&](Json& json) {
    json.field("file", result.file.string()).objects("packages", result.packages, addPackage);
  });
}

}  // namespace

Subcommand indexCommand() {
  return {.name = "index",
          .summary = "Write an index of the bundles in a folder",
          .example = "bundles --format osgi",
          .operands = {"DIR", 1, 1},
          .flags = {{"--format", "osgi", "An OSGi R5 index, DIR/index.xml (the default for a folder of bundles)"}},
          .run = indexFolder};
}

}  // namespace farsolve::cli
