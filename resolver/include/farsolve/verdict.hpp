#pragma once

#include <cstddef>
#include <cstdint>
#include <farsolve/error.hpp>
#include <memory>
#include <string>
#include <variant>
#include <vector>

namespace farsolve {

enum class Action { install, upgrade, downgrade, remove };

struct Step {
  Action action = Action::install;
  std::string name;
  std::string version;  ///< empty for a package that has none
  std::string from;     ///< the version that an upgrade or downgrade replaces
  /// The same two as their author writes them, where they are only ranks, as in CUDF. Otherwise empty.
  std::string writtenVersion;
  std::string writtenFrom;

  bool operator==(const Step&) const = default;
};

/// Which provider one requirement of a bundle is tied to.
struct Wire {
  std::string name;  ///< of the bundle that has the requirement
  std::string version;
  std::size_t requirement = 0;  ///< its position among that bundle's requirements
  std::string space;            ///< of the capability
  std::string capability;
  std::string capabilityVersion;
  std::string provider;
  std::string providerVersion;

  bool operator==(const Wire&) const = default;
};

/// What must be fetched before a plan can be carried out.
struct Downloads {
  std::size_t packages = 0;
  std::size_t unsized = 0;  ///< those of them whose source does not say how large they are
  std::uint64_t bytes = 0;
  std::uint64_t unpackedBytes = 0;
  std::vector<std::string> unchecked{};  ///< the plan's warnings of checks that need these downloads
};

struct Resolution;

/// A checked way to meet a request. Making one changes nothing; `Workspace::apply` carries it out.
struct Plan {
  std::vector<Step> steps;
  std::vector<std::string> warnings;
  std::vector<Wire> wires;                       ///< of every bundle that the root would have
  std::shared_ptr<const Resolution> resolution;  ///< opaque: what `apply` needs
  Downloads downloads;
  std::vector<std::string> marked;  ///< installed dependencies that become asked for, as `Name 1.0`
};

/// Packages and the dependencies between them, ready to draw.
struct Graph {
  enum class Mark { plain, askedFor, added, removed, cause };
  enum class Style { strong, loose, optional, conflict };
  struct Node {
    std::string label;
    Mark mark = Mark::plain;
  };
  struct Edge {
    std::size_t from = 0;
    std::size_t to = 0;
    Style style = Style::strong;
    std::string label;
  };

  std::vector<Node> nodes;
  std::vector<Edge> edges;
};

/// One statement of a proof. Versions of a package that say the same share one fact.
struct Fact {
  std::string kind;
  std::string text;
  Where where;
};

/// One line of a tree, which is listed depth first.
struct TreeLine {
  std::size_t depth = 0;
  std::string text;
  Where where;
};

/// A proof that part of a request cannot be met: its facts are unsolvable together, and solvable without any one.
struct Reason {
  std::string summary;
  std::vector<Fact> facts;
  std::vector<TreeLine> tree;
  std::vector<std::string> missing;  ///< what else is needed and not to be had, although the proof does without it
  std::string cause{};  ///< a clause that stands without the summary's headline; empty in a server's refusal
};

struct Fix {
  std::string text;
  std::vector<std::string> args;  ///< a command that has been solved and works; empty for advice
  std::string effect;             ///< what that command would do
};

/// A request that is proven to have no plan.
struct Problem {
  std::string summary;
  std::vector<Reason> reasons;  ///< one for each part of the request that fails on its own
  std::vector<Fix> fixes;       ///< least drastic first
  Graph graph;
};

/// Time ran out, and nothing is proven.
struct Unknown {
  std::string why;
};

using Verdict = std::variant<Plan, Problem, Unknown>;

}  // namespace farsolve
