#include "cli/output/folding.hpp"

#include <fmt/format.h>

#include <map>
#include <set>

#include "resolver/model/escape.hpp"
#include "resolver/model/text.hpp"

namespace farsolve::cli {
namespace {

constexpr std::size_t mostGroups = 12;
constexpr std::size_t mostAskedApart = 3;
constexpr std::size_t mostListed = 60;
constexpr std::size_t lineWidth = 52;
constexpr std::string_view nameSeparators = ".:-/";

struct Group {
  std::string prefix;  ///< with its separator; empty for packages that have nothing in common
  std::vector<std::size_t> members;
};

std::string_view nameIn(const Graph::Node& node) {
  return std::string_view(node.label).substr(0, node.label.find(' '));
}

/// Again and again takes the prefix that saves the most letters, while one is shared.
std::vector<Group> groupByPrefix(const Graph& graph, std::vector<std::size_t> rest) {
  std::vector<Group> groups;
  while (groups.size() + 1 < mostGroups) {
    std::map<std::string_view, std::vector<std::size_t>> sharers;
    for (const std::size_t at : rest) {
      const std::string_view name = nameIn(graph.nodes[at]);
      for (std::size_t end = name.find_first_of(nameSeparators); end < name.size() - 1;
           end = name.find_first_of(nameSeparators, end + 1))
        sharers[name.substr(0, end + 1)].push_back(at);
    }
    // A prefix such as `org.` says nothing of its packages, and too many packages cannot be listed in one box.
    const auto saving = [](const auto& entry) {
      return entry.second.size() < 2 || entry.second.size() > mostListed ||
                     contains(split("org. com. io. net. org.apache.", ' '), entry.first)
                 ? 0
                 : entry.first.size() * entry.second.size();
    };
    const auto best = std::ranges::max_element(sharers, {}, saving);
    if (best == sharers.end() || saving(*best) == 0) break;
    std::erase_if(rest, [&](std::size_t at) { return std::ranges::binary_search(best->second, at); });
    groups.push_back({std::string(best->first), best->second});
  }
  for (std::size_t at = 0; at < rest.size(); ++at) {
    if (at % mostListed == 0 && groups.size() < mostGroups + 2) groups.emplace_back();
    groups.back().members.push_back(rest[at]);
  }
  return groups;
}

std::string labelOf(const Graph& graph, const Group& group) {
  if (group.members.size() == 1) return printable(graph.nodes[group.members.front()].label);
  std::string label =
      fmt::format("{}{} packages", group.prefix.empty() ? "" : printable(group.prefix) + "*  ", group.members.size());
  std::size_t column = lineWidth;
  const std::size_t listed = std::min(group.members.size(), mostListed);
  for (const std::size_t at : std::span(group.members).first(listed)) {
    std::string_view name = nameIn(graph.nodes[at]).substr(group.prefix.size());
    if (!contains(group.prefix, ':')) name.remove_prefix(name.find(':') + 1);  // the rest of a Maven group
    const bool breaks = column + name.size() > lineWidth;
    label.append(breaks ? "\n" : "   ").append(printable(name));
    column = (breaks ? 0 : column + 3) + name.size();
  }
  return listed == group.members.size() ? label : fmt::format("{}\nand {} more", label, group.members.size() - listed);
}

bool leadsTo(const std::vector<Graph::Edge>& edges, const Graph::Edge& without) {
  std::vector<std::size_t> reached{without.from};
  for (std::size_t at = 0; at < reached.size(); ++at) {
    for (const Graph::Edge& edge : edges) {
      if (&edge != &without && edge.from == reached[at] && edge.style < Graph::Style::optional)
        appendOnce(reached, edge.to);
    }
  }
  return contains(reached, without.to);
}

}  // namespace

Graph folded(const Graph& graph) {
  std::map<Graph::Mark, std::vector<std::size_t>> byMark;
  std::set<std::size_t> needed;
  for (const Graph::Edge& edge : graph.edges) needed.insert(edge.to);
  std::vector<Group> groups;
  for (std::size_t at = 0; at < graph.nodes.size(); ++at) {
    const Graph::Mark mark = graph.nodes[at].mark;
    const bool isTop = mark != Graph::Mark::removed && !needed.contains(at) && groups.size() < mostAskedApart;
    mark == Graph::Mark::cause || isTop ? groups.push_back({"", {at}}) : byMark[mark].push_back(at);
  }
  for (auto& [mark, members] : byMark)
    std::ranges::move(groupByPrefix(graph, std::move(members)), std::back_inserter(groups));

  Graph result;
  std::vector<std::size_t> groupOf(graph.nodes.size());
  for (const Group& group : groups) {
    for (const std::size_t at : group.members) groupOf[at] = result.nodes.size();
    result.nodes.push_back({labelOf(graph, group), graph.nodes[group.members.front()].mark});
  }
  std::map<std::tuple<std::size_t, std::size_t, bool>, Graph::Style> strongest;
  for (const Graph::Edge& edge : graph.edges) {
    if (groupOf[edge.from] == groupOf[edge.to]) continue;
    Graph::Style& style =
        strongest.try_emplace({groupOf[edge.from], groupOf[edge.to], edge.style == Graph::Style::conflict}, edge.style)
            .first->second;
    style = std::min(style, edge.style);
  }
  for (const auto& [ends, style] : strongest) result.edges.push_back({std::get<0>(ends), std::get<1>(ends), style});
  for (auto edge = result.edges.begin(); edge != result.edges.end();)
    edge = edge->style != Graph::Style::conflict && leadsTo(result.edges, *edge) ? result.edges.erase(edge) : edge + 1;
  return result;
}

}  // namespace farsolve::cli
