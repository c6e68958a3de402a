#include "resolver/plan/solver.hpp"

#include "resolver/model/text.hpp"
#include "resolver/plan/spares.hpp"
#include "resolver/plan/wires.hpp"

// The loop that every answer comes from, and the rounds that the best plan can take: upgrades that would leave two
// versions, optional requirements, and providers that a wire or a variant holds on to without need.
namespace farsolve {
namespace {

std::vector<RequirementId> untriedOptionals(const Task& task, const Selection& selection,
                                            std::set<RequirementId>& tried) {
  std::vector<RequirementId> untried;
  std::vector<PackageId> members = selection.members();
  task.catalog().sort(members);
  for (const PackageId id : members) {
    const PackageView package = task.catalog()[id];
    if (task.isInstalled(package->owner) && !task.isWanted(package->owner)) continue;
    for (std::uint32_t index = 0; index < package.requirements().size(); ++index) {
      const RequirementRecord& requirement = package.requirements()[index];
      if (requirement.optional && (task.policy.withOptional || requirement.greedy) &&
          !task.catalog().matches(requirement.need).empty() && tried.emplace(id, index).second) {
        untried.emplace_back(id, index);
      }
    }
  }
  return untried;
}

}  // namespace

Solver::Solver(Task task, Learnt learnt)
    : task_(std::move(task)), learnt_(std::move(learnt)), javaPackages_(task_.catalog()) {
  if (task_.command != Command::remove || task_.cascade != Cascade::replace || task_.installedOnly) return;
  // `--cascade replace` may remove only what the plain cascade would.
  Task plain = task_;
  plain.installedOnly = plain.removesFreely = plain.ignoresHolds = true;
  Solver cascade(std::move(plain));
  task_.removable = positionsOf(outgoingOf(task_, cascade.solveBest({}, {}).value()));
}

Slice& Solver::slice() {
  if (!slice_) oracle_.emplace(slice_.emplace(task_, learnt_, optionals_));
  return *slice_;
}

void Solver::dropSlice() {
  oracle_.reset();
  slice_.reset();
}

const Target* Solver::exactly(PackageId id) {
  auto known = exactTargets_.find(id);
  if (known == exactTargets_.end()) known = exactTargets_.emplace(id, exactTarget(task_.catalog()[id])).first;
  return &known->second;
}

template <class FindModel>
std::optional<Selection> Solver::solveChecked(const Probe& probe, FindModel findModel) {
  for (;;) {
    const std::vector<sat::Literal> presumed = slice().assumptionsFor(probe);
    const std::optional<sat::Model> model = findModel(presumed);
    if (!model) return std::nullopt;
    if (slice_->forbidIdleBinders(*model, presumed)) continue;
    Selection selection(slice_->members(*model));
    selection.wiring = slice_->chosenWires(*model);
    const std::vector<WiringConflict> conflicts = wireUp(task_, javaPackages_, selection, optionals_.toMeet);
    const std::vector<Nogood> broken = firstViolations(*slice_, selection, task_.context->rules, conflicts.empty());
    if (broken.empty() && conflicts.empty()) return selection;
    learnt_.wiringConflicts.insert(learnt_.wiringConflicts.end(), conflicts.begin(), conflicts.end());
    learnt_.nogoods.insert(learnt_.nogoods.end(), broken.begin(), broken.end());
    learnt_.lastMembers = positionsOf(selection.members());
    if (!slice_->catchUp()) dropSlice();
  }
}

std::optional<Selection> Solver::solveBest(const Probe& probe, const UpgradePriorities& priorities) {
  return solveChecked(probe, [&](const std::vector<sat::Literal>& presumed) {
    return bestModel(*slice_, probe, presumed, priorities, *oracle_);
  });
}

std::optional<Selection> Solver::any(const Probe& probe) {
  return solveChecked(probe, [&](const std::vector<sat::Literal>& presumed) {
    // An arbitrary model mixes versions, and so has new wiring conflicts in every round; the preferred one soon
    // settles.
    if (!learnt_.wiringConflicts.empty()) return bestModel(*slice_, probe, presumed, {}, *oracle_);
    return oracle_->solve(presumed) ? std::optional(oracle_->model()) : std::nullopt;
  });
}

std::vector<sat::ClauseId> Solver::refutation(const Probe& probe) {
  const std::vector<sat::Literal> assumptions = slice().assumptionsFor(probe);
  return oracle_->refutation(assumptions);
}

const Target* Solver::keep(Target target) { return &keptTargets_.emplace_back(std::move(target)); }

std::optional<Selection> Solver::best(const Probe& request) {
  UpgradePriorities priorities;
  std::optional<Selection> selection = solveBest(request, priorities);
  while (selection && adjustPriorities(task_, *selection, priorities)) selection = solveBest(request, priorities);
  if (!selection) return std::nullopt;
  // Only the units of p2 have greedy requirements, and those name other units.
  if ((task_.policy.withOptional || task_.catalog().seeks(identitySpace)) && !task_.installedOnly)
    selection = withOptionals(request, priorities, std::move(*selection));
  selection = withoutSpareProviders(request, priorities, std::move(*selection));
  if (!optionals_.toMeet.empty()) {  // later questions are about what is mandatory
    optionals_ = {};
    dropSlice();
  }
  return selection;
}

/// Tries the optional requirements of the plan so far, and makes those that can be met mandatory. They reach further
/// packages, so each round has a slice of its own.
Selection Solver::withOptionals(const Probe& request, const UpgradePriorities& priorities, Selection selection) {
  std::set<RequirementId> tried;
  while (!(optionals_.toTry = untriedOptionals(task_, selection, tried)).empty()) {
    dropSlice();
    std::vector<RequirementId> granted;
    solveChecked(request, [&](const std::vector<sat::Literal>& presumed) {
      std::optional<sat::Model> model = bestModel(*slice_, request, presumed, priorities, *oracle_);
      granted.clear();
      for (std::size_t at = 0; model && at < slice_->trials().size(); ++at) {
        if ((*model)[slice_->trials()[at]] != 0) granted.push_back(optionals_.toTry[at]);
      }
      return model;
    });
    optionals_.toTry.clear();
    optionals_.toMeet.insert(granted.begin(), granted.end());
    dropSlice();
    selection = solveBest(request, priorities).value();
  }
  return selection;
}

/// A wish, a chosen wire or a variant holds on to its package, so the search cannot see that another would do.
Selection Solver::withoutSpareProviders(const Probe& request, const UpgradePriorities& priorities,
                                        Selection selection) {
  if (task_.installedOnly || (learnt_.wiringConflicts.empty() && !mayHaveSpares(task_, selection))) return selection;
  Probe trial = request;
  std::ranges::copy(indispensable(task_, selection), std::back_inserter(trial.insisted));
  std::vector<PackageId> doubtful = incomingOf(task_, selection);
  for (const Installed& package : task_.context->installed) {
    if (isSuperseded(task_, selection, package.id)) doubtful.push_back(package.id);
  }
  task_.catalog().sort(doubtful);
  for (auto id = doubtful.rbegin(); id != doubtful.rend(); ++id) {
    if (!selection.has(*id) || contains(trial.insisted, *id)) continue;
    std::vector<PackageId> others = selection.members();
    std::erase(others, *id);
    if (others.empty()) break;
    trial.confinedTo = positionsOf(others);
    if (std::optional<Selection> leaner = solveBest(trial, priorities)) selection = std::move(*leaner);
  }
  return selection;
}

}  // namespace farsolve
