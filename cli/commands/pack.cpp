#include <farsolve/pack.hpp>

#include "cli/commands/commands.hpp"
#include "cli/output/verdict.hpp"
#include "cli/session.hpp"

namespace farsolve::cli {
namespace {

PackOptions optionsOf(const Arguments& arguments) {
  const std::vector<std::string> paths = arguments.values("--path");
  PackOptions options{.definitions = arguments.operands,
                      .all = arguments.has("--all"),
                      .paths = {paths.begin(), paths.end()},
                      .output = arguments.value("--output"),
                      .version = arguments.value("--version"),
                      .embed = arguments.has("--embed"),
                      .stamp = arguments.has("--stamp")};
  if (options.all && !options.definitions.empty()) throw InputError("pack takes definitions or --all, not both");
  if (!options.all && options.definitions.empty()) throw InputError("pack needs DEFINITION... before --path, or --all");
  if (options.paths.empty()) throw InputError("pack needs --path DIR, where the definitions are");
  if (options.output.empty()) throw InputError("pack needs -o DIR, where the archives go");
  return options;
}

void addResult(Json& json, const PackResult& result) {
  json.objects("packages", result.written, [](Json& entry, const PackedArchive& archive) {
    entry.field("name", archive.name).field("version", archive.version).field("file", archive.file.string());
  });
  if (!result.errors.empty()) addError(json.key("error"), result.errors.front());
  json.key("errors").beginArray();
  for (const InputError& error : result.errors) addError(json, error);
  json.endArray();
}

Status packDefinitions(Session& session, const Arguments& arguments) {
  const PackResult result = pack(optionsOf(arguments));
  for (const InputError& error : result.errors) session.console().error(error.what());
  const auto addText = [&](Text& text) {
    for (const PackedArchive& archive : result.written) text.add("  ").line(archive.file.string());
    const std::string failures =
        result.errors.empty() ? "" : "; " + counted(result.errors.size(), "definition") + " failed";
    text.line("Packed " + counted(result.written.size(), "archive") + failures + ".", Ink::bold);
  };
  return session.answer(result.errors.empty() ? Status::yes : Status::badInput, addText,
                        [&](Json& json) { addResult(json, result); });
}

}  // namespace

Subcommand packCommand() {
  return {.name = "pack",
          .summary = "Write a .far archive for each Fractal definition",
          .example = "shop.Store shop.Cart --path src -o packages",
          .operands = {"[DEFINITION...]", 0, unlimited},
          .flags = {{"--path", "DIR...", "Where definitions and their files are looked up, in order"},
                    {"--output", "DIR", "Where the archives go", "-o"},
                    {"--all", "", "Pack every definition under the paths"},
                    {"--version", "VERSION", "The version of definitions that state none"},
                    {"--embed", "", "Also pack, hidden, the definitions that each refers to"},
                    {"--stamp", "", "Also store the API signatures of the classes"}},
          .run = packDefinitions};
}

}  // namespace farsolve::cli
