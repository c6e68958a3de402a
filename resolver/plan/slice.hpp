#pragma once

#include "resolver/model/id_table.hpp"
#include "resolver/plan/lazy_rule.hpp"
#include "resolver/plan/task.hpp"
#include "resolver/sat/formula.hpp"

// The translation of a task into clauses. Each package that the task can reach is a variable, and each clause records
// the rule that it came from, so that a proof can cite it. What is requested stands behind a switch, a variable that a
// question assumes, so one slice serves every question about the task.
namespace farsolve {

/// Why a clause is in the formula.
struct Rule {
  enum Type : std::uint8_t {
    structure,    ///< true by construction, and never cited; `index` is a Structure
    requested,    ///< `index` is for `Slice::target`
    installed,    ///< the package stays, or a successor takes its place
    held,         ///< the package stays, or moves inside the range of its hold
    requirement,  ///< `index` is a position in the package's requirements
    conflict,     ///< likewise
    oneVersion,   ///< of the package's name; `index` is a OneVersion
    nogood,       ///< `index` is a position in `nogoods`
    wiring,       ///< `index` is a position in `wiringConflicts`
    // The rest keep one package out.
    removal,
    frozen,  ///< another version of its name is held
    excluded,
    withdrawn,
    outOfRange,  ///< of an upgrade; `index` is a position in the task's `wanted`
    shadowed,
    defect,
  };
  enum OneVersion : std::uint32_t { byFlag, byUpgrade, byFormat, bySingleton };
  enum Structure : std::uint32_t {
    plain,
    sharedList,      ///< the providers of a need that many packages have
    conflictLadder,  ///< defines a PrefixVar
    versionLadder,   ///< lets at most one version be true while a guard is
    binderList,      ///< the composites that could bind a need, or the ways to one
  };

  Type type = structure;
  PackageId package = noId;
  std::uint32_t index = 0;

  [[nodiscard]] bool keepsOut() const { return type >= removal; }
};

/// The optional requirements that `--with-optional` has taken up.
struct Optionals {
  std::set<RequirementId> toMeet;    ///< these count as mandatory
  std::vector<RequirementId> toTry;  ///< each gets a variable that has it met
};

/// The packages that a task can reach, and its hard rules as clauses over them.
class Slice {
 public:
  /// `task` and `learnt` outlive it. `extra` are packages to include although nothing asks for them.
  Slice(const Task& task, const Learnt& learnt, Optionals optionals = {}, std::span<const PackageId> extra = {});

  /// Appends the clauses for what has been learnt since. Returns false, and is of no more use, if they would need
  /// packages that it lacks.
  bool catchUp();

  /// Whether a model leans on a binder that nothing else has a use for. If so, clauses have been appended that rule it
  /// out. `presumed` are the literals that it was found under.
  bool forbidIdleBinders(const sat::Model& model, std::span<const sat::Literal> presumed);

  /// The literals to assume for a probe. It may append clauses, which only these literals switch on.
  std::vector<sat::Literal> assumptionsFor(const Probe& probe);

  [[nodiscard]] const Task& task() const { return task_; }
  [[nodiscard]] const Learnt& learnt() const { return learnt_; }
  [[nodiscard]] const Target& target(std::uint32_t index) const { return *targets_[index]; }
  [[nodiscard]] const sat::Formula& formula() const { return formula_; }
  [[nodiscard]] const Rule& rule(sat::ClauseId clause) const { return rules_[clause]; }

  /// noId for a package outside the slice, and for a variable that is no package.
  [[nodiscard, gnu::always_inline]] sat::Var varOf(PackageId id) const { return vars_.find(id); }
  [[nodiscard]] PackageId packageOf(sat::Var var) const { return var < packages_.size() ? packages_[var] : noId; }

  /// The packages and variants that would meet a clause.
  [[nodiscard]] std::vector<PackageId> optionsOf(sat::ClauseId clause) const;
  [[nodiscard]] std::vector<PackageId> members(const sat::Model& model) const;
  [[nodiscard]] std::vector<WireRef> chosenWires(const sat::Model& model) const;

  /// A variable for "any of these packages": `package`, and all that `below` stands for. Either may be noId.
  struct PrefixVar {
    PackageId package;
    sat::Var below;
  };
  [[nodiscard]] PrefixVar prefixOf(sat::Var var) const;

  /// Each is true when an installed package goes without a successor, or for an older version.
  [[nodiscard]] std::span<const sat::Var> removals() const { return removals_; }
  [[nodiscard]] std::span<const sat::Var> downgrades() const { return downgrades_; }

  /// Those of the removals or downgrades that are about a package that was asked for.
  [[nodiscard]] std::vector<sat::Var> ofAskedFor(std::span<const sat::Var> losses) const;

  /// Each is true when an installed package goes and no version of its name comes. Only for the minimal strategy.
  [[nodiscard]] std::span<const sat::Var> departures() const { return departures_; }

  /// For each name with rival versions, the variable that allows it only one.
  [[nodiscard]] const std::map<std::string_view, sat::Var>& loneGuards() const { return loneGuards_; }

  /// The versions of which a guard allows one.
  [[nodiscard]] std::span<const sat::Var> guardedBy(sat::Var guard) const;

  /// For each optional requirement to try, the variable that has it met.
  [[nodiscard]] std::span<const sat::Var> trials() const { return trials_; }

 private:
  struct Prefix {
    sat::Var var;
    PrefixVar meaning;
  };

  /// A variable for each provider that a requirement could be wired to.
  struct WireChoice {
    std::vector<std::pair<WireRef, sat::Var>> ranked;  // by the policy
    std::vector<std::pair<WireRef, sat::Var>> tried;   // the same, in the order of the clause
    sat::ClauseId clause = noId;
  };

  /// A requirement, and for that of a fragment the host.
  using WireSlot = std::pair<RequirementId, PackageId>;

  class Foundation;

  /// A requirement that a composite may bind. The last option of its clause stands for the binders.
  struct BindableNeed {
    sat::ClauseId clause;
    std::vector<sat::Var> binders;
  };

  [[gnu::always_inline]] sat::Var reach(PackageId id) {
    const sat::Var known = varOf(id);
    return known != noId ? known : addPackage(id);
  }
  sat::Var addPackage(PackageId id);
  [[gnu::always_inline]] sat::Var addHelper() {
    packages_.append(noId);
    return formula_.addVar();
  }
  void reachAll(std::span<const PackageId> ids);
  [[gnu::always_inline]] void require(const Rule& rule, sat::Var condition, std::span<const sat::Var> options) {
    formula_.add({&condition, 1}, options);
    rules_.append(rule);
  }
  [[gnu::always_inline]] void forbid(const Rule& rule, std::span<const sat::Var> together) {
    formula_.add(together, {});
    rules_.append(rule);
  }
  [[gnu::always_inline]] void require(const Rule& rule, sat::Var condition, sat::Var only) {
    addPair(rule, sat::no(condition), sat::yes(only));
  }
  [[gnu::always_inline]] void addPair(const Rule& rule, sat::Literal first, sat::Literal second) {
    sat::Literal* literals = formula_.addBlank(2);
    literals[0] = first;
    literals[1] = second;
    rules_.append(rule);
  }
  void keepOut(Rule::Type type, PackageId id, std::uint32_t index = 0);

  void addRequest();
  void addInstalled(const Installed& installed);
  sat::Var addLoss(std::vector<sat::Var>& losses, const Installed& installed);
  void forbidExchange(const Rule& rule, std::span<const PackageId> versions, std::span<const PackageId> successors,
                      std::span<const PackageId> older, sat::Var downgrade);
  void expand(sat::Var var);
  bool ruleOut(const PackageView& package);
  void addRequirement(sat::Var var, const Rule& rule, const RequirementRecord& requirement);
  sat::Var shareList(NeedId need, std::span<const Match> matches);
  bool addBindable(sat::Var var, const Rule& rule, const RequirementRecord& requirement);
  void addBinders();
  sat::Var addBindingHelper();
  sat::Var noneBefore(sat::ClauseId clause, sat::Var option,
                      std::map<std::pair<sat::ClauseId, sat::Var>, sat::Var>& known);
  void requireFoundedBinders(const Foundation& foundation);
  void addConflicts();
  void addCrowdedConflicts(NeedId need, std::span<const RequirementId> conflicts);
  std::vector<sat::Var> addLadder(const std::vector<PackageId>& packages);
  sat::Var allowOne(std::span<const sat::Var> vars);  // returns the guard
  void addVersionRules(std::span<const PackageId> versions);
  sat::Var switchFor(const Target& target);
  sat::Var switchForLone(std::string_view name);
  void prefetchAhead() const;
  void expandReached();

  [[nodiscard]] std::vector<WireSlot> newlyContested() const;
  void reachRivalProviders();
  std::vector<WireRef> optionsFor(const WireSlot& slot);
  bool addWires(const WireSlot& slot);
  void addEscapesToOptions(std::span<const PackageId> unless);
  void reorderWires();
  void addNogoods();
  void addWiringConflicts();
  void addWiresToOptions(std::span<const WireRef> wires);

  const Task& task_;
  const Learnt& learnt_;
  const Catalog& catalog_;
  Optionals optionals_;
  sat::Formula formula_;
  FlatVector<Rule> rules_;
  IdTable vars_;
  FlatVector<PackageId> packages_;
  IdTable sharedNeeds_;  // a need with many providers -> the helper variable that stands for them
  std::vector<std::pair<sat::Var, sat::ClauseId>> definitions_;  // sorted: a helper, and the list that it stands for
  std::vector<RequirementId> conflicts_;
  bool countsBindings_;
  bool requiresFounded_ = false;
  std::vector<BindableNeed> bindable_;
  IdMap bindingHelpers_;                // the variables that only bindings have a use for
  FlatVector<Prefix> prefixes_;         // sorted
  IdMap guarded_;                       // a guard -> its position in `guardedExtents_`
  std::vector<Extent> guardedExtents_;  // of `guardedVars_`
  std::vector<sat::Var> guardedVars_;
  std::vector<const Target*> targets_;
  std::map<const Target*, std::uint32_t> targetPositions_;
  std::vector<sat::Var> switches_;  // by target
  std::map<std::string_view, sat::Var> loneSwitches_;
  sat::Var expanded_ = 1;                   // the variables below this have their clauses
  FlatVector<sat::ClauseId> firstClauses_;  // by variable
  std::map<WireSlot, WireChoice> wires_;
  std::uint32_t nogoodsAdded_ = 0;
  std::uint32_t wiringConflictsAdded_ = 0;
  IdMap mutualRivals_;  // the newest of some versions of a name that all conflict with each other -> their number
  std::vector<PackageId> namesakes_;
  std::vector<sat::Var> removals_;
  std::vector<sat::Var> downgrades_;
  IdMap askedForLosses_;
  std::vector<sat::Var> departures_;
  std::vector<sat::Var> trials_;
  std::map<std::string_view, sat::Var> loneGuards_;
  std::vector<PackageId> providers_;  // scratch
  std::vector<sat::Var> options_;     // scratch
};

}  // namespace farsolve
