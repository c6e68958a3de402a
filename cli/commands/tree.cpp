#include "cli/output/tree.hpp"

#include <charconv>

#include "cli/commands/commands.hpp"
#include "cli/project_choice.hpp"
#include "cli/session.hpp"

namespace farsolve::cli {
namespace {

std::optional<std::size_t> depthOf(const Arguments& arguments) {
  if (!arguments.has("--depth")) return std::nullopt;
  const std::string text = arguments.value("--depth");
  std::size_t depth = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), depth);
  if (error != std::errc() || *end != '\0') throw InputError("--depth takes a number of levels, such as 2");
  return depth;
}

Status showTree(Session& session, const Arguments& arguments) {
  const Workspace workspace = session.open();
  std::vector<std::string> specs = arguments.operands;
  if (specs.empty() && workspace.list(Scope::installed).empty()) {
    if (std::string project = projectInPlaceOfRoot(session); !project.empty()) specs.push_back(std::move(project));
  }
  const auto answer = workspace.tree({.specs = std::move(specs),
                                      .policy = arguments.request(Command::install, workspace.defaults()).policy,
                                      .invert = arguments.has("--invert"),
                                      .depth = depthOf(arguments)});
  if (const auto* verdict = std::get_if<Verdict>(&answer)) return session.answer(*verdict);
  const auto& lines = std::get<std::vector<TreeLine>>(answer);
  if (lines.empty() && !session.json()) session.console().inform("nothing is installed");
  return session.answer(
      Status::yes, [&](Text& text) { addTree(text, lines); }, [&](Json& json) { addTree(json, lines); });
}

}  // namespace

Subcommand treeCommand() {
  return {.name = "tree",
          .summary = "Show the root or a plan as a tree, with the versions that lost",
          .example = "pom.xml org.slf4j:slf4j-api --invert",
          .operands = {"[SPEC...]", 0, unlimited},
          .flags = flagsWith(
              {{"--invert", "", "Show what depends on each package"}, {"--depth", "N", "Stop N levels below the top"}},
              {policyOptions()}),
          .run = showTree};
}

}  // namespace farsolve::cli
