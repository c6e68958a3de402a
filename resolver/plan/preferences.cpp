#include "resolver/plan/preferences.hpp"

#include "resolver/sat/optimiser.hpp"
#include "resolver/sat/search.hpp"

namespace farsolve {
namespace {

using sat::Goal;
using sat::Var;

/// Lists goals in the order of the rules, and owns the variables that they point to.
class Wishes {
 public:
  Wishes(const Slice& slice, const Turns& turns) : slice_(slice), task_(slice.task()), turns_(turns) {}

  /// The best version of what was asked for.
  void addVersions() {
    for (const Target& target : task_.wanted) {
      if (target.byName() && target.candidates.size() > 1) addPackages(target.candidates, sat::always);
    }
    for (const std::string_view name : task_.upgrading) {
      if (turnOf(name) == Turn::firstAlone) addOne(guardOf(name));
      if (turnOf(name) != Turn::last) addPackages(task_.upgradesOf(name), sat::always);
    }
  }

  /// One version a name, then leaving the installed alone.
  void addCalm() {
    for (const Var trial : slice_.trials()) addOne(trial);
    for (const auto& [name, guard] : slice_.loneGuards()) addOne(guard);
    for (const auto& [name, turn] : turns_) {
      if (turn == Turn::last) addPackages(task_.upgradesOf(name), guardOf(name));
    }
    for (const bool askedFor : {true, false}) {
      for (const Installed& package : task_.situation->installed) {
        if (package.askedFor != askedFor || task_.isUpgrading(task_.catalog()[package.id].name())) continue;
        addOne(slice_.varOf(package.id));
      }
    }
  }

  [[nodiscard]] std::vector<Goal> goals() const {
    std::vector<Goal> goals;
    goals.reserve(entries_.size());
    for (const auto& [extent, onlyIf] : entries_) {
      goals.push_back({std::span(vars_).subspan(extent.first, extent.count), onlyIf});
    }
    return goals;
  }

 private:
  [[nodiscard]] Turn turnOf(std::string_view name) const {
    const auto found = turns_.find(name);
    return found == turns_.end() ? Turn::first : found->second;
  }
  [[nodiscard]] Var guardOf(std::string_view name) const { return slice_.loneGuards().at(name); }

  void addOne(Var var) {
    entries_.push_back({{static_cast<std::uint32_t>(vars_.size()), 1}, sat::always});
    vars_.push_back(var);
  }

  void addPackages(std::span<const PackageId> packages, Var onlyIf) {
    entries_.push_back({{static_cast<std::uint32_t>(vars_.size()), 0}, onlyIf});
    for (const PackageId id : packages) {
      if (slice_.varOf(id) == noId) continue;
      vars_.push_back(slice_.varOf(id));
      ++entries_.back().first.count;
    }
  }

  const Slice& slice_;
  const Task& task_;
  const Turns& turns_;
  std::vector<Var> vars_;
  std::vector<std::pair<Extent, Var>> entries_;
};

/// One variable for each step that a plan could have.
std::vector<Var> changesOf(const Slice& slice) {
  std::vector<Var> changes(slice.departures().begin(), slice.departures().end());
  for (Var var = 1; var < slice.formula().vars(); ++var) {
    const PackageId id = slice.packageOf(var);
    if (id != noId && !slice.task().isInstalled(id) && !slice.task().catalog()[id].isVariant()) changes.push_back(var);
  }
  return changes;
}

/// Makes binding what the goals get. Returns false if the formula has no model.
bool settle(sat::Formula& formula, std::span<const Goal> goals, const sat::Deadline& deadline) {
  const std::optional<sat::Model> model = sat::Search(formula, deadline).best(goals);
  if (!model) return false;
  for (const Goal& goal : goals) {
    const auto granted = std::ranges::find_if(goal.options, [&](Var var) { return (*model)[var] != 0; });
    if (granted != goal.options.end()) formula.imply({sat::always}, *granted);
  }
  return true;
}

/// Most requests cost nothing, and then there is nothing to count.
bool forbidIfAvoidable(sat::Formula& formula, std::span<const Var> costs, const sat::Deadline& deadline) {
  std::vector<sat::Literal> none;
  for (const Var var : costs) none.push_back(sat::no(var));
  if (!sat::Search(formula, deadline).any(none)) return false;
  for (const Var var : costs) formula.forbid({var});
  return true;
}

}  // namespace

std::optional<sat::Model> bestModel(const Slice& slice, const Turns& turns) {
  const Task& task = slice.task();
  const bool fewestChanges = task.policy.strategy == Strategy::minimal && slice.trials().empty() && !task.installedOnly;
  Wishes wishes(slice, turns);
  wishes.addVersions();
  if (!fewestChanges && slice.removals().empty() && slice.downgrades().empty()) {
    wishes.addCalm();
    return sat::Search(slice.formula(), task.deadline).best(wishes.goals());
  }

  sat::Formula formula = slice.formula();
  const bool versionsComeFirst = !fewestChanges || task.command == Command::upgrade;
  if (versionsComeFirst && !settle(formula, wishes.goals(), task.deadline)) return std::nullopt;
  std::optional<sat::Optimiser> optimiser;
  const std::vector<Var> changes = fewestChanges ? changesOf(slice) : std::vector<Var>();
  for (const std::span<const Var> costs : {slice.removals(), slice.downgrades(), std::span(changes)}) {
    if (costs.empty() || (!optimiser && forbidIfAvoidable(formula, costs, task.deadline))) continue;
    if (!optimiser) optimiser.emplace(formula, task.deadline);
    if (!optimiser->minimise(costs)) return std::nullopt;
  }
  wishes.addCalm();
  return sat::Search(formula, task.deadline, optimiser ? &*optimiser : nullptr).best(wishes.goals());
}

}  // namespace farsolve
