#include <fmt/format.h>

#include "resolver/catalog/wording.hpp"
#include "resolver/explain/problem.hpp"
#include "resolver/model/text.hpp"
#include "resolver/plan/checker.hpp"
#include "resolver/plan/solver.hpp"
#include "resolver/plan/wires.hpp"
#include "resolver/survey/dependencies.hpp"
#include "resolver/survey/queries.hpp"

namespace farsolve {
namespace {

/// For each package that leads to a target, its first step on a shortest way there. Mandatory ways come first.
std::map<PackageId, Dependency> waysTo(const ResolveContext& context, std::vector<PackageId> reached) {
  std::multimap<PackageId, Dependency> dependents;
  for (const Dependency& dependency : dependenciesIn(context)) dependents.emplace(dependency.to, dependency);
  IdMap seen = positionsOf(reached);
  std::map<PackageId, Dependency> ways;
  for (const bool withOptional : {false, true}) {
    for (std::size_t at = 0; at < reached.size(); ++at) {
      for (auto [entry, end] = dependents.equal_range(reached[at]); entry != end; ++entry) {
        const Dependency& dependency = entry->second;
        if ((dependency.requirement->optional && !withOptional) || !seen.insert(dependency.from).second) continue;
        ways.emplace(dependency.from, dependency);
        reached.push_back(dependency.from);
      }
    }
  }
  return ways;
}

/// The task of leaving the root as it is, which only asks for a wiring.
Task standingStill(const ResolveContext& context) {
  Task task(context, Policy());
  task.installedOnly = true;
  return task;
}

}  // namespace

Justification justify(const ResolveContext& context, const std::string& spec) {
  const Catalog& catalog = *context.catalog;
  const std::vector<PackageId> targets = findPackages(context, spec, Scope::installed);
  const std::map<PackageId, Dependency> ways = waysTo(context, targets);
  const bool plural = takesPlural(catalog, targets);
  const std::string_view is = plural ? "are" : "is";
  const std::string_view it = plural ? "them" : "it";
  Justification answer;
  std::vector<std::string> reasons;
  std::vector<PackageId> askers;
  IdMap drawn;
  for (const Installed& package : context.installed) {
    if (!package.askedFor && !package.held) continue;
    const std::string standing = package.askedFor ? " was asked for" : " is held";
    if (contains(targets, package.id)) reasons.push_back((plural ? catalog[package.id].label() : "it") + standing);
    if (!ways.contains(package.id)) continue;
    askers.push_back(package.id);
    answer.tree.push_back({0, catalog[package.id].label() + standing, {}});
    std::size_t depth = 0;
    for (auto way = ways.find(package.id); way != ways.end(); way = ways.find(way->second.to)) {
      if (!drawn.insert(way->first).second) {
        answer.tree.back().text += " (see above)";
        break;
      }
      const Dependency& step = way->second;
      answer.tree.push_back({++depth, linkText(catalog, step) + inPlaceOfWish(lostWishOf(context, step)),
                             catalog[step.declarer].origin(*step.requirement)});
    }
  }
  if (!askers.empty()) {
    reasons.push_back(fmt::format("{} {} on {}", foldPackages(catalog, askers),
                                  takesPlural(catalog, askers) ? "depend" : "depends", it));
  }
  const std::string who = foldPackages(catalog, targets);
  answer.summary =
      reasons.empty()
          ? fmt::format("{0} {1} installed, but no asked-for package needs {2}; autoremove would remove {2}.", who, is,
                        it)
          : fmt::format("{} {} installed because {}.", who, is, fmt::join(reasons, ", and "));
  return answer;
}

std::vector<Wire> wiresOf(const ResolveContext& context, PackageId package) {
  Task task = standingStill(context);
  if (!task.isInstalled(package)) {
    task = Task(context, context.defaults);
    task.wanted = {exactTarget(task.catalog()[package])};
  }
  try {
    const std::optional<Selection> selection = Solver(task).best();
    return selection ? describeWires(task.catalog(), *selection, package) : std::vector<Wire>();
  } catch (const sat::OutOfTime&) {
    return {};
  }
}

Graph drawRoot(const ResolveContext& context, const Resolution* plan) {
  const ResolveContext root = plan != nullptr ? rootAfter(*plan) : context;
  const Catalog& catalog = *root.catalog;
  const IdMap incoming = plan != nullptr ? positionsOf(plan->incoming) : IdMap();

  Graph graph;
  IdMap nodes;
  for (const Installed& package : root.installed) {
    nodes.insert(package.id, static_cast<std::uint32_t>(graph.nodes.size()));
    const auto mark = incoming.has(package.id) ? Graph::Mark::added
                      : package.askedFor       ? Graph::Mark::askedFor
                                               : Graph::Mark::plain;
    graph.nodes.push_back({catalog[package.id].label(), mark});
  }
  if (plan != nullptr) {
    for (const PackageId id : plan->outgoing) graph.nodes.push_back({catalog[id].label(), Graph::Mark::removed});
  }
  std::set<std::tuple<PackageId, PackageId, std::string>> drawn;
  for (const auto& [from, to, declarer, requirement] : dependenciesIn(root)) {
    const bool loose = requirement->kind == Kind::loose;
    const auto style = requirement->optional ? Graph::Style::optional
                       : loose               ? Graph::Style::loose
                                             : Graph::Style::strong;
    const std::string label = loose ? catalog.alternatives(requirement->need).front().name
                                    : std::string(requirement->optional ? "can use" : verbOf(requirement->kind));
    if (drawn.emplace(from, to, label).second) graph.edges.push_back({nodes.find(from), nodes.find(to), style, label});
  }
  return graph;
}

std::vector<std::string> rootFaults(const ResolveContext& context) {
  const Catalog& catalog = *context.catalog;
  std::vector<std::string> sentences;
  for (const Fault& fault : findFaults(catalog, installedSelection(context, installedPositions(context)))) {
    const PackageView package = catalog[fault.package];
    if (fault.type == Fault::unmet) {
      sentences.push_back(fmt::format("{} {}, which nothing installed provides", package.label(),
                                      describe(catalog, package.requirements()[fault.requirement])));
    } else if (fault.other != noId) {
      sentences.push_back(
          fmt::format("{} cannot be installed beside {}", package.label(), catalog[fault.other].label()));
    } else {
      sentences.push_back(package.label() + " inherits a requirement that nothing installed provides");
    }
  }
  const auto isWired = [&](const Installed& package) { return catalog[package.id]->wired; };
  if (sentences.empty() && std::ranges::any_of(context.installed, isWired)) {
    Solver solver(standingStill(context));
    if (!solver.isSolvable()) sentences.push_back(explain(solver, {}, Depth::summary).rootCause);
  }
  return sentences;
}

}  // namespace farsolve
