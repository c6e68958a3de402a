#pragma once

#include <set>
#include <unordered_map>

#include "resolver/plan/resolve_context.hpp"
#include "resolver/sat/deadline.hpp"
#include "resolver/wiring/wire_ref.hpp"

namespace farsolve {

/// One spec of a request, with the packages that would meet it, best first.
struct Target {
  std::string text;
  Atom atom;
  std::vector<PackageId> candidates;

  enum Role : std::uint8_t {
    asked,           ///< the user asked for it
    narrowedByBest,  ///< the same, and `--best` has left one candidate
    wish,            ///< a probe asks why an upgrade did not take it
    floor,           ///< a probe keeps a name at least as good as the plan has it
  };
  Role role = asked;

  [[nodiscard]] bool byName() const { return atom.space.empty(); }
};

/// A package and the position of one of its requirements.
using RequirementId = std::pair<PackageId, std::uint32_t>;

/// Maps each installed package to its position in `context.installed`, and each variant that holds to its owner's.
/// A platform counts as installed, at a position past the end.
IdMap installedPositions(const ResolveContext& context);

/// Reads a spec, and finds its packages in listing order, or for an interface best first.
Target findTarget(const ResolveContext& context, const std::string& spec, const Ranking& ranking = {});

/// The target that this package alone meets. Its text is the name, unless one is given.
Target exactTarget(const PackageView& package, const std::string& text = "");

/// What was asked: a request in the catalog's terms. It does not change while a solver works on it.
struct Task {
  Task(const ResolveContext& context, const Request& request, const sat::Deadline& deadline);

  /// An installation that asks for nothing yet.
  Task(const ResolveContext& context, const Policy& policy, const std::vector<std::string>& without = {});

  [[nodiscard]] const Catalog& catalog() const { return *context->catalog; }
  [[nodiscard]] bool isInstalled(PackageId id) const { return installedAt.has(id); }
  [[nodiscard]] bool isWanted(PackageId id) const;
  [[nodiscard]] bool isUpgrading(std::string_view name) const;
  [[nodiscard]] bool mayRemove(PackageId id) const { return removesFreely || removable.has(id); }

  /// Whether the request names a package that is installed in some version. What that one may give way to then depends
  /// on what is wanted, so a part of the request has other rules than the whole.
  [[nodiscard]] bool wantsInstalledName() const;

  /// Whether a package is a version to which a held one may move.
  [[nodiscard]] bool holdAdmits(const Installed& held, PackageId id) const;

  /// Whether a flag or the order of sources keeps the package out, whatever else is in the plan.
  [[nodiscard]] bool isRuledOut(PackageId id) const;
  [[nodiscard]] bool isShadowed(const PackageView& package) const {
    return package->shadowed && policy.strictSourceOrder && !isInstalled(package->owner);
  }

  /// Puts versions of one name, given newest first, into the order of the policy.
  void rankVersions(std::vector<PackageId>& versions) const;

  /// The packages that may meet a requirement, best first. Returns false if the list is particular to this owner.
  bool providersFor(PackageId owner, const RequirementRecord& requirement, std::vector<PackageId>& providers) const;

  /// The `--provider` order that governs a requirement, or null.
  [[nodiscard]] const std::pair<const std::string, std::string>* providerOrder(PackageId owner, NeedId need) const;

  /// Puts the `--prefer`red ones first, and before that each package behind any of them that replaces it.
  void rankProviders(std::vector<PackageId>& providers) const;

  /// The rest of this upgrade, in a root that a part of it has led to. `names` are what it is then about.
  [[nodiscard]] Task continuedIn(const ResolveContext& after, std::vector<std::string_view> names) const;

  const ResolveContext* context;
  Command command = Command::install;
  Cascade cascade = Cascade::needed;
  Policy policy;
  Ranking ranking;
  sat::Deadline deadline;
  IdMap installedAt;

  std::vector<Target> wanted;  ///< in an upgrade, the specs that have a range
  std::vector<Target> unwanted;
  std::vector<std::string_view> upgrading;  ///< sorted
  bool upgradesAll = false;
  std::vector<Target> notInstalled;  ///< specs to remove or upgrade that the root does not have

  std::vector<std::string> without;
  IdMap excluded;    ///< to a position in `policy.exclude`
  IdMap withdrawn;   ///< to a position in `without`
  IdMap outOfRange;  ///< the versions that an upgrade's range leaves out, to a position in `wanted`

  bool installedOnly = false;  ///< nothing may be added to the root
  bool removesFreely = false;  ///< any installed package may go
  bool ignoresHolds = false;
  bool ignoresBindings = false;
  bool explains = true;   ///< someone will read the answer, so details are worth their time
  bool isInBulk = false;  ///< it is one of many, so no archive is opened just for a warning
  IdMap removable;        ///< these may go, even if others may not

  /// What becomes of the imports of stamped jars; see imports.hpp.
  enum class Imports : std::uint8_t { none, followed, ignored };
  Imports imports = Imports::none;  ///< `none` if the catalog has none
  std::set<RequirementId> waivedImports;
  std::set<std::pair<PackageId, std::string_view>> unsatisfiedImports;  ///< a jar takes any version of this name

 private:
  void want(const std::string& spec);
  void addInstalledTarget(const std::string& spec);
  bool boundUpgrade(const Target& target);
  void demoteReplaced(std::vector<PackageId>& providers) const;

  mutable std::unordered_map<NeedId, std::vector<Match>> reranked_;  // a cache, so each thread needs its own task
};

/// One question about a task: is there a plan if these things are demanded as well as its rules?
struct Probe {
  /// The task's own request.
  static Probe of(const Task& task);

  std::vector<const Target*> wanted;        ///< in place of the task's; they must live as long as the solver
  std::vector<std::string_view> loneNames;  ///< these must have one version, to ask why an upgrade is kept back
  std::vector<PackageId> insisted;          ///< these must be in the plan
  IdMap confinedTo;                         ///< if not empty, no other package may be
};

}  // namespace farsolve
