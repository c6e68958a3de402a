#include "cli/output/picture.hpp"

#include <fmt/format.h>

#include <array>

#include "resolver/model/escape.hpp"
#include "resolver/model/text.hpp"

namespace farsolve::cli {
namespace {

struct NodeLook {
  std::string_view name;
  std::string_view fill;
  std::string_view border;
  int borderWidth;
};

struct EdgeLook {
  std::string_view name;
  std::string_view dot;
  std::string_view mermaid;
};

// In the order of Graph::Mark and Graph::Style.
constexpr std::array nodeLooks{
    NodeLook{"plain", "#ffffff", "#57606a", 1}, NodeLook{"explicit", "#ddf4ff", "#0969da", 2},
    NodeLook{"added", "#dafbe1", "#1a7f37", 1}, NodeLook{"removed", "#d0d7de", "#8c959f", 1},
    NodeLook{"cause", "#ffebe9", "#cf222e", 3},
};
constexpr std::array edgeLooks{
    EdgeLook{"strong", "style=solid", "==>"},
    EdgeLook{"loose", "style=dashed", "-->"},
    EdgeLook{"optional", "style=dotted, arrowhead=empty", "-.->"},
    EdgeLook{"conflict", R"(color="#cf222e", fontcolor="#cf222e", penwidth=2, arrowhead=tee)", "--x"},
};

const NodeLook& lookOf(const Graph::Node& node) { return nodeLooks[static_cast<std::size_t>(node.mark)]; }
const EdgeLook& lookOf(const Graph::Edge& edge) { return edgeLooks[static_cast<std::size_t>(edge.style)]; }

// Graphviz reads both backslash escapes and HTML entities in a label.
std::string dotLabel(std::string_view label) {
  std::string result = "\"";
  for (const char c : printable(label)) {
    if (c == '"' || c == '\\') result += '\\';
    c == '&' ? result += "&amp;" : result += c;
  }
  return result + '"';
}

// Mermaid reads HTML, Markdown, entities and directives in a label.
std::string mermaidLabel(std::string_view label) {
  std::string result = "\"";
  for (const char c : printable(label)) {
    contains(std::string_view("\"#$%&*<>\\`|"), c) ? result += fmt::format("#{};", static_cast<int>(c)) : result += c;
  }
  return result + '"';
}

/// Each line of a folded node's label, escaped and without its quotes.
std::vector<std::string> linesOf(std::string_view label, std::string (*quote)(std::string_view)) {
  std::vector<std::string> lines;
  for (const std::string_view line : split(label, '\n')) {
    const std::string text = quote(line);
    lines.push_back(text.substr(1, text.size() - 2));
  }
  return lines;
}

// `\n` centres the heading, and `\l` sets the names flush left.
std::string dotLines(std::string_view label) {
  const std::vector<std::string> lines = linesOf(label, dotLabel);
  if (lines.size() == 1) return dotLabel(label);
  return fmt::format(R"("{}\n{}\l", fontsize=12)", lines.front(), fmt::join(std::span(lines).subspan(1), R"(\l)"));
}

std::string mermaidLines(std::string_view label) {
  std::vector<std::string> lines = linesOf(label, mermaidLabel);
  for (std::string& line : lines) {
    for (std::size_t gap = line.find("   "); gap != std::string::npos; gap = line.find("   "))
      line.replace(gap, 3, ", ");
  }
  return fmt::format(R"("{}")", fmt::join(lines, "<br>"));
}

}  // namespace

void addDot(Text& text, const Graph& graph, bool isFolded) {
  text.line("digraph packages {");
  if (isFolded) text.line("  graph [ranksep=0.25, nodesep=0.2];");
  text.line(R"(  node [shape=box, style="rounded,filled", fillcolor=white, fontname=Helvetica];)");
  text.line("  edge [fontname=Helvetica, fontsize=10];");
  for (std::size_t at = 0; const Graph::Node& node : graph.nodes) {
    const NodeLook& look = lookOf(node);
    text.add(fmt::format("  n{} [label={}", at++, isFolded ? dotLines(node.label) : dotLabel(node.label)));
    if (node.mark != Graph::Mark::plain) {
      text.add(fmt::format(R"(, class={}, fillcolor="{}", color="{}", penwidth={})", look.name, look.fill, look.border,
                           look.borderWidth));
    }
    text.line("];");
  }
  for (const Graph::Edge& edge : graph.edges) {
    text.line(fmt::format("  n{} -> n{} [label={}, {}];", edge.from, edge.to, dotLabel(edge.label), lookOf(edge).dot));
  }
  text.line("}");
}

void addMermaid(Text& text, const Graph& graph, bool isFolded) {
  text.line(isFolded ? "flowchart LR" : "flowchart TD");
  // Mermaid wraps a label at 200 pixels, and shrinks a picture that is too wide but not one that is too high.
  if (isFolded)
    text.line(
        R"(  %%{init: {"flowchart": {"wrappingWidth": 600, "nodeSpacing": 15, "rankSpacing": 30, "padding": 6}}}%%)");
  std::vector<const NodeLook*> used;
  for (std::size_t at = 0; const Graph::Node& node : graph.nodes) {
    text.add(fmt::format("  n{}({})", at++, isFolded ? mermaidLines(node.label) : mermaidLabel(node.label)));
    if (node.mark != Graph::Mark::plain) {
      text.add(":::").add(lookOf(node).name);
      appendOnce(used, &lookOf(node));
    }
    text.line();
  }
  for (const Graph::Edge& edge : graph.edges) {
    const std::string label = edge.label.empty() ? "" : fmt::format("|{}|", mermaidLabel(edge.label));
    text.line(fmt::format("  n{} {}{} n{}", edge.from, lookOf(edge).mermaid, label, edge.to));
  }
  for (const NodeLook* look : used) {
    text.line(fmt::format("  classDef {} fill:{},stroke:{},stroke-width:{}px,color:#000", look->name, look->fill,
                          look->border, look->borderWidth));
  }
}

void addGraph(Json& json, const Graph& graph) {
  json.objects("nodes", graph.nodes, [](Json& entry, const Graph::Node& node) {
    entry.field("label", node.label).field("mark", lookOf(node).name);
  });
  json.objects("edges", graph.edges, [](Json& entry, const Graph::Edge& edge) {
    entry.number("from", edge.from).number("to", edge.to).field("style", lookOf(edge).name).field("label", edge.label);
  });
}

}  // namespace farsolve::cli
