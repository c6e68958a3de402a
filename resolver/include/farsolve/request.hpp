#pragma once

#include <cstddef>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

namespace farsolve {

enum class Strategy { newest, oldest, minimal };

/// What becomes of classes that would not link: nothing, a warning, or a rule for the solver.
enum class ApiCheck { off, warn, enforce };

/// Which breaks count in a plan: those that the requested packages can reach, or all.
enum class ApiScope { reachable, all };

/// Where the jar of a Maven artifact goes: to `lib/`, or into `repository/` and so off the class path.
enum class Placement { lib, repository };

/// Who answers the questions of satisfiability: whichever solver is quickest, or always libsolv. The plan is the same.
enum class SolverChoice { automatic, libsolv };

/// Which of a Maven project's class paths is meant.
enum class ClassPathScope { runtime, compile, test };

/// How to choose among the plans that meet a request. The members mirror the policy flags of the command line.
struct Policy {
  Strategy strategy = Strategy::newest;
  std::vector<std::string> prefer{};               ///< package names, the strongest wish first
  std::map<std::string, std::string> providers{};  ///< signature -> the one package name that may provide it
  std::vector<std::string> exclude{};              ///< specs that are never newly installed
  std::map<std::string, std::string> defines{};  ///< for POMs and the filters of cspecs, where an empty value undefines
  bool withOptional = false;
  bool allowRemove = false;
  bool allowDowngrade = false;
  bool allowCollisions = false;
  std::optional<ApiCheck> checkApi{};  ///< if unset, `Request::warnOfBreaks` decides
  bool singleVersion = false;
  bool strictSourceOrder = true;
  bool preReleases = false;
  bool best = false;
  bool skipBroken = false;
  double timeoutSeconds = 0;  ///< 0 is no limit

  /// If set, it is asked wherever several packages could provide a signature, and returns an index into `names`.
  std::function<std::size_t(const std::string& question, const std::vector<std::string>& names)> chooseProvider{};

  std::vector<std::string> overrides{};  ///< specs to install although the ranges of other packages rule them out
  std::map<std::string, Placement> placements{};  ///< by Maven name; the empty name stands for all the others
  SolverChoice solver = SolverChoice::automatic;

  ClassPathScope scope = ClassPathScope::runtime;
  std::vector<std::string> prune{};     ///< Maven dependencies to leave out, as `group:artifact`; either may be `*`
  std::vector<std::string> profiles{};  ///< of a Maven project, each as Maven's `-P` takes them
  std::string settingsFile{};           ///< in place of `~/.m2/settings.xml`
  bool refresh = false;                 ///< asks Maven repositories again for what they lacked or listed before

  ApiScope apiScope = ApiScope::reachable;
  std::string apiIgnoreFile{};  ///< lists the breaks that are accepted

  /// The OSGi times whose clauses count besides `resolve`, as `active` or `active;skip:=NAMESPACE,...`.
  std::vector<std::string> effective{};
  bool strictIndex = false;  ///< an import in an OSGi index never matches an export whose mandatory attributes it lacks

  std::vector<std::string> givenFlags{};  ///< those that the user has named; a project file's policy yields to them
  std::map<std::string, std::string> locked{};  ///< by Maven name, the version to take wherever a range admits it
  std::vector<std::string>
      refetch{};  ///< Maven names whose jars come from the source, even if the root has that version
};

/// A change to the sources that is only imagined.
struct Hypothesis {
  std::vector<std::string> with{};     ///< further sources
  std::vector<std::string> without{};  ///< specs that are taken away

  [[nodiscard]] bool empty() const { return with.empty() && without.empty(); }
};

enum class Command { install, remove, upgrade, autoremove };

/// What a removal does to the packages that depend on what goes.
enum class Cascade { needed, all, none, replace };

struct Request {
  Command command = Command::install;
  std::vector<std::string>
      specs{};  ///< `name`, `name-1.0`, `name@RANGE`, `itf:SIGNATURE`, `export:PACKAGE`, a file or a POM
  Policy policy{};
  Cascade cascade = Cascade::needed;
  bool autoremove = false;  ///< with `remove`: also removes what no asked-for package reaches afterwards
  Hypothesis hypothesis{};
  bool explain = true;       ///< if false, a refusal has only its summary, which is quicker
  bool warnOfBreaks = true;  ///< unless the policy says how to check APIs
  bool fromScratch = false;  ///< plans as if nothing were installed; such a plan cannot be carried out
};

}  // namespace farsolve
