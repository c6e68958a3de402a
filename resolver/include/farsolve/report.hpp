#pragma once

#include <cstddef>
#include <farsolve/error.hpp>
#include <farsolve/request.hpp>
#include <farsolve/verdict.hpp>
#include <map>
#include <string>
#include <vector>

namespace farsolve {

struct PackageSummary {
  std::string name;
  std::string version;
  std::string format;
  std::string source;  ///< empty for a package that only the root has
  bool installed = false;
  bool askedFor = false;
  bool held = false;
  bool overriding = false;  ///< installed with `--override`
  std::string heldWithin;   ///< the range in which it may move although it is held
};

/// A capability, requirement, conflict or replacement of a package.
struct Relation {
  std::string space;
  std::string name;
  std::string version;  ///< a range, except in a capability
  std::string kind;     ///< `provides`, `stands-in`, `contains`, `extends`, `needs`, `requires`, ...
  std::string text;     ///< the whole relation in words, alternatives included
  bool optional = false;
  Where where;
};

struct PackageDetails {
  PackageSummary summary;
  std::vector<Relation> provides;
  std::vector<Relation> requirements;
  std::vector<Relation> conflicts;
  std::vector<Relation> replaces;
  std::vector<Wire> wires;                   ///< of a bundle: as the root has it, or as installing it would
  std::map<std::string, std::string> about;  ///< `description`, `project`, `contact`, ... as far as it has them
};

/// An installed package that has a file or a class.
struct Supply {
  enum class Standing { wins, shadowed, isolated };  ///< a bundle is isolated: it has a loader of its own

  std::string name;
  std::string version;
  std::string file;  ///< below the root; for the JDK, an absolute path
  Standing standing = Standing::wins;
};

/// Where a question looks for packages.
enum class Scope { everywhere, installed, available };

/// How an installed package came to be there.
struct Justification {
  std::string summary;
  std::vector<TreeLine> tree;
};

struct TreeOptions {
  /// Installed packages to start from, or else what to plan; none for the root's asked-for packages.
  std::vector<std::string> specs{};
  Policy policy{};
  bool invert = false;                 ///< each package has its dependents below it
  std::optional<std::size_t> depth{};  ///< the most levels below the top
};

/// A package of which a source has a newer version.
struct Upgrade {
  std::string name;
  std::string version;   ///< the one that is installed, or that the project has
  std::string possible;  ///< the newest that can be had, which may be `version`
  std::string latest;
  std::string reason;  ///< what stands between those two; empty if they are the same
};

/// A package of a root or a plan, with what a bill of materials says of it.
struct InventoryItem {
  PackageSummary summary;
  std::string sha256;  ///< of its archive; empty if that has yet to be downloaded
  std::string url;     ///< its package URL, such as `pkg:maven/junit/junit@4.13.2`
  std::map<std::string, std::string> about;
  std::vector<std::size_t> dependencies;  ///< positions in the same list
};

/// Part `index` (from 1) of `count`: work is dealt out in turn, so the parts are the same on every machine.
struct Shard {
  std::size_t index = 1;
  std::size_t count = 1;

  [[nodiscard]] bool has(std::size_t position) const { return position % count == index - 1; }
};

/// A rule for the versions in a project: that all declarations of an artifact agree, or that none ends up lower than it
/// asks for.
enum class Gate { convergence, upperBounds };

struct CheckOptions {
  Policy policy{};  ///< the time limit is for each package that needs a search
  Hypothesis hypothesis{};
  Shard shard{};
  std::size_t jobs = 0;  ///< 0 is one thread a core
  /// Makes it an InputError if there is no source, or one in which nothing is understood.
  bool needsPackages = false;
  std::vector<std::string> projects{};  ///< the files of projects to check, in place of the sources
  std::vector<Gate> gates{};            ///< for those; empty for all
};

struct BrokenPackage {
  std::string name;
  std::string version;
  std::string summary;
  std::string cause;  ///< the same words for all packages that it breaks
};

/// An artifact of a project that fails a gate.
struct Divergence {
  std::string project;  ///< its file
  std::string name;
  std::string version;              ///< the one that is taken
  std::vector<std::string> wishes;  ///< the others that are asked for, highest first
  bool converges = true;
  bool isLower = false;  ///< than one of the wishes
  std::string summary;
  std::vector<TreeLine> tree;  ///< the chain to the version that is taken, and one to each wish
};

/// Which packages of the sources cannot be installed into an empty root. Lists are sorted by name, then version text.
struct CheckReport {
  std::size_t checked = 0;
  bool hypothetical = false;
  std::vector<BrokenPackage> broken;
  std::vector<BrokenPackage> unknown;  ///< time ran out
  std::vector<BrokenPackage> newlyBroken;
  std::vector<BrokenPackage> fixed;
  bool isOfProjects = false;  ///< then each module counts as a package, under the name of its file
  std::vector<Divergence> divergences;
  std::size_t modules = 0;  ///< how many of those checked are Maven modules, which alone can diverge
};

}  // namespace farsolve
