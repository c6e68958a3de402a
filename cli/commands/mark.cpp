#include <fmt/format.h>

#include "cli/commands/commands.hpp"
#include "cli/output/packages.hpp"
#include "cli/session.hpp"
#include "resolver/model/text.hpp"

namespace farsolve::cli {
namespace {

Status mark(Session& session, const Arguments& arguments) {
  const std::string as = lowered(arguments.value("--as"));
  if (as != "asked" && as != "dependency") throw InputError("mark needs --as asked or --as dependency");
  const bool dryRun = arguments.has("--dry-run");
  const std::vector<PackageSummary> packages = session.open().mark(arguments.operands, as == "asked", dryRun);
  const auto addText = [&](Text& text) {
    for (const PackageSummary& package : packages) {
      text.line(fmt::format("{} {} marked as {}.", titleOf(package.name, package.version), dryRun ? "would be" : "is",
                            package.askedFor ? "asked for" : "a dependency"));
    }
  };
  return session.answer(Status::yes, addText, [&](Json& json) { addPackages(json.strings("steps", {}), packages); });
}

}  // namespace

Subcommand markCommand() {
  return {.name = "mark",
          .summary = "Say whether installed packages were asked for, or may go with autoremove",
          .example = "log.Plain --as dependency",
          .operands = {"SPEC...", 1, unlimited},
          .flags = {{"--as", "asked|dependency", "Why they are there"},
                    {"--dry-run", "", "Show the packages and change nothing"}},
          .run = mark};
}

}  // namespace farsolve::cli
