
#include "cli/commands/commands.hpp"
#include "cli/output/picture.hpp"
#include "cli/output/verdict.hpp"
#include "cli/session.hpp"
#include "resolver/model/text.hpp"

namespace farsolve::cli {
namespace {

using Painter = void (*)(Text&, const Graph&);

Painter painterFor(const std::string& format) {
  if (format.empty() || lowered(format) == "dot") return addDot;
  if (lowered(format) == "mermaid") return addMermaid;
  throw InputError("--format: \"" + format + "\" is not one of dot, mermaid");
}

Status draw(Session& session, Painter paint, const Graph& graph, const Verdict* verdict) {
  const auto addFields = [&](Json& json) {
    if (verdict != nullptr) addVerdict(json, *verdict);
    Text picture;
    paint(picture, graph);
    addGraph(json.field("picture", picture.view()), graph);
  };
  const auto addText = [&](Text& text) { paint(text, graph); };
  if (verdict == nullptr) return session.answer(Status::yes, addText, addFields);
  return session.answer(statusOf(*verdict), addText, addFields, warningsOf(*verdict));
}

Status graph(Session& session, const Arguments& arguments) {
  const Painter paint = painterFor(arguments.value("--format"));
  const Workspace workspace = session.open();
  const Request request = arguments.request(Command::install, workspace.defaults());
  if (request.specs.empty()) {
    if (!request.hypothesis.empty()) throw InputError("--with and --without need a SPEC to install");
    return draw(session, paint, workspace.graph(), nullptr);
  }
  const Verdict verdict = workspace.resolve(request);
  if (const auto* plan = std::get_if<Plan>(&verdict)) return draw(session, paint, workspace.graph(plan), &verdict);
  const auto* problem = std::get_if<Problem>(&verdict);
  if (problem == nullptr) return session.answer(verdict);
  session.console().inform(problem->summary);  // standard output holds the picture alone
  return draw(session, paint, problem->graph, &verdict);
}

}  // namespace

Subcommand graphCommand() {
  return {.name = "graph",
          .summary = "Draw the root, the plan that installs packages, or why there is none",
          .example = "shop.Store --repo packages | dot -Tsvg -o store.svg",
          .operands = {"[SPEC...]", 0, unlimited},
          .flags = flagsWith({{"--format", "dot|mermaid", "The language of the picture (default: dot)"}},
                             {policyOptions(), hypothesisOptions()}),
          .run = graph};
}

}  // namespace farsolve::cli
