
#include "cli/commands/commands.hpp"
#include "cli/output/folding.hpp"
#include "cli/output/picture.hpp"
#include "cli/output/verdict.hpp"
#include "cli/session.hpp"
#include "resolver/model/text.hpp"

namespace farsolve::cli {
namespace {

using Painter = std::function<void(Text&, const Graph&)>;

Painter painterFor(const Arguments& arguments) {
  const std::string format = lowered(arguments.value("--format"));
  if (!format.empty() && format != "dot" && format != "mermaid")
    throw InputError("--format: \"" + arguments.value("--format") + "\" is not one of dot, mermaid");
  return [add = format == "mermaid" ? addMermaid : addDot, mayFold = !arguments.has("--unfolded")](Text& text,
                                                                                                   const Graph& graph) {
    const bool folds = mayFold && graph.nodes.size() > mostUnfolded;
    add(text, folds ? folded(graph) : graph, folds);
  };
}

Status draw(Session& session, const Painter& paint, const Graph& graph, const Verdict* verdict) {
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
  const Painter paint = painterFor(arguments);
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
          .flags = flagsWith({{"--format", "dot|mermaid", "The language of the picture (default: dot)"},
                              {"--unfolded", "", "Give each package its own box, however many there are"}},
                             {policyOptions(), hypothesisOptions()}),
          .run = graph};
}

}  // namespace farsolve::cli
