#include "resolver/planner/planner.hpp"

#include <fmt/format.h>

#include "resolver/explain/fixes.hpp"
#include "resolver/explain/kept_back.hpp"
#include "resolver/explain/problem.hpp"
#include "resolver/explain/warnings.hpp"
#include "resolver/plan/checker.hpp"
#include "resolver/plan/choices.hpp"
#include "resolver/plan/imports.hpp"
#include "resolver/plan/overrides.hpp"
#include "resolver/plan/settling.hpp"
#include "resolver/plan/solver.hpp"
#include "resolver/plan/steps.hpp"
#include "resolver/plan/wires.hpp"

// The order of work for one request: solve, leave out what is broken or ask for providers if the policy says so, give
// warnings, confirm the selection and order its steps. A refusal gets its proof, and each fix is tried as a request.
namespace farsolve {
namespace {

bool canBeWired(const Task& task, const Selection& selection) {
  Task within(*task.context, task.policy);
  within.installedOnly = within.removesFreely = within.ignoresHolds = true;
  Probe probe{.confinedTo = positionsOf(selection.members())};
  std::ranges::copy_if(selection.members(), std::back_inserter(probe.insisted),
                       [&](PackageId id) { return task.isInstalled(id); });
  return Solver(std::move(within)).allows(probe);
}

Selection withoutOrphans(const Task& task, const Selection& selection) {
  std::vector<PackageId> roots = task.catalog().platforms();
  const Plan plan = planFor(task, selection);
  for (const Installed& package : plan.resolution->after) {
    if (package.askedFor || package.held) roots.push_back(package.id);
  }
  Selection reached = reachedFrom(task.catalog(), selection, roots);
  // Nothing requires a fragment that is there to mend a conflict of its host.
  for (const WireRef& wire : selection.wiring) {
    if (!reached.has(wire.package) && wire.provider != noId && reached.has(wire.provider) &&
        requirementOf(task.catalog(), wire).visibility == Visibility::host && !canBeWired(task, reached)) {
      roots.push_back(wire.package);
      reached = reachedFrom(task.catalog(), selection, roots);
    }
  }
  return reached;
}

using Outcome = std::variant<Plan, Diagnosis>;

/// Takes one request to its outcome.
class Planner {
 public:
  Planner(const ResolveContext& context, const Request& request, const sat::Deadline& deadline) : request_(request) {
    if (!request.policy.overrides.empty()) applyOverrides(overridden_.emplace(context), request.policy.overrides);
    solver_.emplace(Task(overridden_ ? *overridden_ : context, request, deadline));
  }

  [[nodiscard]] Solver& solver() { return *solver_; }

  /// `attempt` is null when only the steps matter, as in trying a fix. Otherwise it tries the commands of warnings.
  Outcome decide(const Attempt* attempt) {
    const bool advise = attempt != nullptr;
    const Depth depth = request_.explain ? Depth::full : Depth::summary;
    if (!task().notInstalled.empty()) return diagnoseNotInstalled(task());

    std::vector<std::string> warnings;
    std::optional<Selection> selection = bestWithWaivers();
    if (!selection && task().policy.skipBroken && task().command == Command::install)
      selection = solveInstead(withoutBroken(warnings));
    if (!selection) return advise ? diagnose(*solver_, Probe::of(task()), depth) : Diagnosis();
    while (task().policy.chooseProvider) {
      std::optional<Task> answered = askForProvider(*solver_, selection.value());
      if (!answered) break;
      selection = solveInstead(std::move(*answered));
    }
    if (task().command == Command::upgrade) selection = settleUpgrade(*solver_, *selection);
    if (task().policy.best && task().command == Command::upgrade) {
      if (std::optional<Diagnosis> keptBack = diagnoseKeptBack(*solver_, *selection, depth))
        return std::move(*keptBack);
    }
    if (advise) addWarnings(*solver_, *selection, *attempt, warnings);
    if (request_.autoremove || request_.command == Command::autoremove) selection = withoutOrphans(task(), *selection);
    if (request_.command == Command::remove || request_.command == Command::autoremove) {
      for (const std::shared_ptr<const LazyRule>& rule : task().context->rules) {
        const std::vector<Nogood> objections = rule->objections(task(), *selection);
        if (!objections.empty()) return diagnoseObjections(task(), objections);
      }
    }
    if (advise) addRuleWarnings(*selection, warnings);

    confirmPlan(task(), *selection);
    Plan plan = planFor(task(), *selection);
    plan.warnings = std::move(warnings);
    if (advise) plan.wires = describeWires(task().catalog(), *selection);
    return plan;
  }

 private:
  [[nodiscard]] const Task& task() const { return solver_->task(); }

  /// Goes on with another task, and with all that has been learnt.
  std::optional<Selection> solveInstead(Task other) {
    Learnt learnt = solver_->learnt();
    solver_.emplace(std::move(other), std::move(learnt));
    return bestWithWaivers();
  }

  std::optional<Selection> bestWithWaivers() {
    for (;;) {
      std::optional<Selection> selection = solver_->best();
      if (selection || task().imports != Task::Imports::followed) return selection;
      Learnt learnt = solver_->learnt();
      std::optional<Task> relaxed = withImportWaived(*solver_, learnt);
      if (!relaxed) return std::nullopt;
      solver_.emplace(std::move(*relaxed), std::move(learnt));
    }
  }

  /// The task with each requested package that works beside those kept before it. Warns why the others do not.
  Task withoutBroken(std::vector<std::string>& warnings) {
    const bool partsHaveOwnRules = task().wantsInstalledName();
    Task rest = task();
    rest.wanted.clear();
    Probe kept;
    for (const Target& target : task().wanted) {
      rest.wanted.push_back(target);
      kept.wanted.push_back(&target);
      std::optional<Solver> own;
      Solver& asked = partsHaveOwnRules ? own.emplace(rest, solver_->learnt()) : *solver_;
      const Probe probe = own ? Probe::of(own->task()) : kept;
      if (asked.allows(probe)) continue;
      warnings.push_back(fmt::format("Skipped {}: {}.", target.text, explain(asked, probe, Depth::summary).cause));
      rest.wanted.pop_back();
      kept.wanted.pop_back();
    }
    return rest;
  }

  void addRuleWarnings(const Selection& selection, std::vector<std::string>& warnings) const {
    const bool linkage = task().policy.checkApi ? task().policy.checkApi != ApiCheck::off : request_.warnOfBreaks;
    for (const std::shared_ptr<const LazyRule>& rule : task().context->rules) {
      std::ranges::move(rule->warnings(task(), selection, linkage), std::back_inserter(warnings));
    }
  }

  const Request& request_;
  std::optional<ResolveContext> overridden_;
  std::optional<Solver> solver_;
};

}  // namespace

Verdict resolve(const ResolveContext& context, const Request& request, FixRequests* fixRequests) {
  const sat::Deadline deadline(request.policy.timeoutSeconds);
  const Attempt attempt = [&](const ResolveContext& where, const Request& altered) {
    Outcome tried = Planner(where, altered, deadline).decide(nullptr);
    Plan* plan = std::get_if<Plan>(&tried);
    return plan != nullptr ? std::optional(std::move(*plan)) : std::nullopt;
  };
  try {
    Planner planner(context, request, deadline);
    Outcome outcome = planner.decide(&attempt);
    if (Plan* plan = std::get_if<Plan>(&outcome)) return std::move(*plan);
    auto& diagnosis = std::get<Diagnosis>(outcome);
    if (!request.explain) return std::move(diagnosis.problem);
    for (FoundFix& found : findFixes(context, request, planner.solver(), diagnosis.leads, attempt)) {
      if (fixRequests != nullptr && found.request) fixRequests->emplace(found.fix.args, std::move(*found.request));
      diagnosis.problem.fixes.push_back(std::move(found.fix));
    }
    return std::move(diagnosis.problem);
  } catch (const sat::OutOfTime&) {
    return sat::outOfTimeAfter(request.policy.timeoutSeconds);
  }
}

}  // namespace farsolve
