#pragma once

#include <cstddef>
#include <farsolve/report.hpp>
#include <farsolve/request.hpp>
#include <farsolve/verdict.hpp>
#include <filesystem>
#include <functional>
#include <map>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

namespace farsolve {

/// Hears of long work, such as ("Reading packages", 120, 10000). Calls never overlap.
using Progress = std::function<void(std::string_view activity, std::size_t done, std::size_t total)>;

struct WorkspaceOptions {
  std::filesystem::path root{};  ///< need not exist; empty for no root at all
  std::vector<std::string>
      sources{};                  ///< folders, package, index or CUDF files, roots and URLs; the first has priority
  std::filesystem::path cache{};  ///< empty for `$XDG_CACHE_HOME/farsolve`
  Progress progress{};
  std::function<void(const std::string&)>
      warn{};                           ///< hears of unreadable packages, saved copies and waits for the lock
  std::string system{};                 ///< an OSGi index of what the runtime provides; `none` for the local Java, and
                                        ///< empty for what the root remembers, if anything
  bool offline = false;                 ///< uses what was fetched before, and never the network
  std::vector<std::string> platform{};  ///< XP modules that the runtime provides, as `name=version`
  std::string command{};                ///< what the history says that changes were made for
  std::vector<std::string> moreSystems{};  ///< further indexes beside `system`
  /// Hears of details that need no action. Finding them takes time, so set it only if someone will read them.
  std::function<void(const std::string&)> detail{};
};

struct RunOptions {
  std::string spec{};
  std::vector<std::filesystem::path> runtime{};    ///< jars and folders of jars; empty for those of the root
  std::map<std::string, std::string> providers{};  ///< by signature, in place of those that the plan chose
  std::vector<std::string> arguments{};            ///< for `main`; for a component, `NAME=VALUE`
};

struct SyncOptions {
  std::string project{};  ///< a `farsolve.toml`, a `pom.xml` or a `.bndrun`
  Policy policy{};
  bool locked = false;   ///< refuses if the lock file would change
  bool upgrade = false;  ///< disregards the versions of the lock file
};

/// Sees what a change will do before anything is changed. It returns false to leave it at that.
using Review = std::function<bool(const Plan&)>;

/// A root and its sources, as they were when it was opened or last changed through this object.
/// Const members may be called from several threads at once. A spec that matches nothing is a RefusalError.
class Workspace {
 public:
  explicit Workspace(const WorkspaceOptions& options);
  Workspace(Workspace&&) noexcept;
  Workspace& operator=(Workspace&&) noexcept;
  ~Workspace();

  /// Writes nothing to the root, and downloads no package.
  /// Start `request.policy` from `defaults()` to honour what the root has saved.
  [[nodiscard]] Verdict resolve(const Request& request) const;

  /// Downloads and checks the remote packages of a plan, and leaves the root alone. Resolving again then makes the
  /// checks that need their contents.
  void fetch(const Plan& plan);

  /// Carries out a plan of this workspace, whole or not at all. Throws StalePlanError if the root has changed since.
  /// It fetches first if need be, and throws RefusalError if what arrives rules the plan out.
  void apply(const Plan& plan);

  /// Holds or releases the installed packages that the specs stand for, and returns them.
  std::vector<PackageSummary> setHeld(const std::vector<std::string>& specs, bool held, bool dryRun = false);

  /// Holds them, but lets them move inside a range. Throws RefusalError if a spec has no installed version in it.
  std::vector<PackageSummary> holdWithin(const std::vector<std::string>& specs, const std::string& range,
                                         bool dryRun = false);

  /// Makes the root hold what a project needs and nothing else, and writes `farsolve.lock` beside the project. A plan
  /// in the verdict has been carried out, unless the review declined it; it cannot be applied.
  Verdict sync(const SyncOptions& options, const Review& review);

  /// Marks the installed packages that the specs stand for as asked for or as dependencies, and returns them.
  std::vector<PackageSummary> mark(const std::vector<std::string>& specs, bool askedFor, bool dryRun = false);

  /// Puts back the files of these installed packages that are missing or changed, and returns the packages.
  std::vector<PackageSummary> reinstall(const std::vector<std::string>& specs);

  /// Puts an installed package in front of all others, on the class path and where files collide, and returns it.
  PackageSummary promote(const std::string& spec, bool dryRun = false);

  [[nodiscard]] const Policy& defaults() const;
  void saveDefaults(const Policy& policy);

  [[nodiscard]] std::vector<PackageSummary> list(Scope scope) const;
  [[nodiscard]] std::vector<PackageSummary> search(std::string_view text) const;
  [[nodiscard]] std::vector<PackageDetails> show(const std::string& spec, Scope scope) const;

  /// Paths below the root: of the installed packages that match, or else of the newest match.
  [[nodiscard]] std::vector<std::string> files(const std::string& spec) const;

  [[nodiscard]] std::vector<PackageSummary> dependencies(const std::string& spec, Scope scope) const;
  [[nodiscard]] std::vector<PackageSummary> dependents(const std::string& spec, Scope scope) const;
  [[nodiscard]] std::vector<PackageSummary> providers(const std::string& signature, Scope scope) const;
  [[nodiscard]] Justification why(const std::string& spec) const;

  /// The root as it is, or as the plan would leave it.
  [[nodiscard]] Graph graph(const Plan* plan = nullptr) const;

  /// The lines of a tree, or why the specs have no plan.
  [[nodiscard]] std::variant<std::vector<TreeLine>, Verdict> tree(const TreeOptions& options) const;

  /// The packages of the root, or of a project under its lock file, that have newer versions. If `policy.checkApi` is
  /// set and not `off`, a version is possible only if it links. Throws RefusalError if the project has no plan.
  [[nodiscard]] std::vector<Upgrade> outdated(const std::string& project, const Policy& policy) const;

  /// The packages of the root, or of a project under its lock file. Throws RefusalError if the project has no plan.
  [[nodiscard]] std::vector<InventoryItem> inventory(const std::string& project, const Policy& policy) const;

  /// The owners of a file in the root or else the suppliers of a class, the winner first.
  [[nodiscard]] std::vector<Supply> which(const std::string& classOrPath) const;

  /// Absolute paths, in the order for `java -cp`.
  [[nodiscard]] std::vector<std::string> classPath(bool withBundles = false) const;

  /// The same for one installed package and what it needs, with its definitions in standard ADL.
  [[nodiscard]] std::vector<std::string> classPathFor(const std::string& spec) const;

  /// The words of the `java` command that starts an installed component or jar.
  [[nodiscard]] std::vector<std::string> commandToRun(const RunOptions& options) const;

  /// One sentence for each unmet requirement, conflict, and missing or changed file.
  [[nodiscard]] std::vector<std::string> verify() const;

  [[nodiscard]] CheckReport check(const CheckOptions& options) const;

  /// Writes `folder/testcase.t`, which libsolv's `testsolv` replays.
  void dumpProblem(const Request& request, const std::filesystem::path& folder) const;

 private:
  class Impl;
  std::unique_ptr<Impl> impl_;
};

/// The value for `java -cp`. Throws InputError if an entry holds a colon.
std::string joinClassPath(const std::vector<std::string>& entries);

/// The `farsolve.toml` of a folder, else its `pom.xml`, else its one `.bndrun`. Throws InputError.
std::string findProject(const std::filesystem::path& folder = {});

/// `$FARSOLVE_ROOT`, else the nearest folder upwards with a `.farsolve`, else the working directory.
std::filesystem::path findRoot();

}  // namespace farsolve
