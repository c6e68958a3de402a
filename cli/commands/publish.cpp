#include <fmt/format.h>

#include <farsolve/maven.hpp>

#include "cli/commands/commands.hpp"
#include "cli/keyring.hpp"
#include "cli/output/packages.hpp"

namespace farsolve::cli {
namespace {

Status publishFile(Session& session, const Arguments& arguments) {
  if (!arguments.has("--to")) throw InputError("publish needs --to REPOSITORY, a folder or a URL");
  const PublishOptions options{arguments.operands.front(),
                               arguments.value("--to"),
                               arguments.value("--group"),
                               arguments.value("--pom"),
                               keysFor(arguments.value("--to"), session, arguments),
                               arguments.has("--allow-collisions"),
                               arguments.has("--dry-run")};
  const Publication result = publish(session.options(), options);
  for (const std::string& warning : result.warnings) session.warn(warning);
  if (result.problem) return session.answer(*result.problem);
  const auto addText = [&](Text& text) {
    for (const std::string& file : result.files) text.add("  ").line(file);
    text.line(fmt::format("{} {} {}.", options.dryRun ? "Would publish" : "Published", result.name, result.version),
              Ink::bold);
  };
  return session.answer(Status::yes, addText, [&](Json& json) {
    json.field("name", result.name).field("version", result.version).strings("files", result.files);
  });
}

Status advertise(Session& session, const Arguments& arguments) {
  if (!arguments.has("--output")) throw InputError("advertise needs -o DIR, where the packages go");
  const std::vector<PackedArchive> written = advertiseArtifacts(
      session.options(), {arguments.operands.front(), arguments.value("--output"), arguments.value("--link-base")});
  const auto addText = [&](Text& text) {
    for (const PackedArchive& package : written) text.add("  ").line(package.file.string());
    text.line("Advertised " + counted(written.size(), "package") + ".", Ink::bold);
  };
  return session.answer(Status::yes, addText, [&](Json& json) { addPackages(json, written); });
}

}  // namespace

Subcommand publishCommand() {
  return {.name = "publish",
          .summary = "Put a package into a Maven repository, if that leaves all installable",
          .example = "shop.Store-2.0.far --group com.example --to maven-repo",
          .operands = {"FILE", 1, 1},
          .flags = {{"--to", "REPOSITORY", "A folder, or a URL that takes PUT, such as a server's /maven"},
                    {"--group", "GROUP", "Write a POM, with the package and those that it names in this group"},
                    {"--pom", "FILE", "The POM of a jar (default: the one beside it, else the one in it)"},
                    {"--allow-collisions", "", "Let the audit pass colliding classes"},
                    keyFileFlag,
                    {"--dry-run", "", "Audit, and write nothing"}},
          .run = publishFile};
}

Subcommand advertiseCommand() {
  return {.name = "advertise",
          .summary = "Present Maven artifacts as named packages, to index or share",
          .example = "rules.txt --repo https://maven.example.invalid/ -o packages",
          .operands = {"RULES", 1, 1},
          .flags = {{"--output", "DIR", "Where the packages go", "-o"},
                    {"--link-base", "URL", "The URL of the repository, if --repo is a folder"}},
          .run = advertise};
}

}  // namespace farsolve::cli
