#include "resolver/model/lists.hpp"
#include "resolver/model/text.hpp"
#include "resolver/plan/slice.hpp"
#include "resolver/wiring/wire_options.hpp"

// The clauses for nogoods and wiring conflicts, which are appended as they are found. A wire is a variable of its own
// only where one of those speaks of it. Elsewhere the best provider in the plan will do.
namespace farsolve {

using sat::Var;

bool Slice::catchUp() {
  for (const WiringConflict& conflict : std::span(learnt_.wiringConflicts).subspan(wiringConflictsAdded_)) {
    const auto isOutside = [&](PackageId id) { return varOf(id) == noId; };
    if (!task_.installedOnly && std::ranges::any_of(conflict.unless, isOutside)) return false;
  }
  for (const WireSlot& slot : newlyContested()) {
    if (!addWires(slot)) return false;
  }
  reorderWires();
  addWiringConflicts();
  addNogoods();
  return true;
}

/// The requirements that have no variables for their wires yet, and now need them. Sorted.
std::vector<Slice::WireSlot> Slice::newlyContested() const {
  std::vector<WireSlot> contested;
  const auto contest = [&](std::span<const WireRef> wires) {
    for (const WireRef& wire : wires) {
      const WireSlot slot{{wire.package, wire.requirement}, wire.host};
      if (varOf(wire.package) != noId && !wires_.contains(slot) && hasRivals(catalog_, wire)) contested.push_back(slot);
    }
  };
  for (const WiringConflict& conflict : std::span(learnt_.wiringConflicts).subspan(wiringConflictsAdded_))
    contest(conflict.wires);
  for (const Nogood& nogood : std::span(learnt_.nogoods).subspan(nogoodsAdded_)) contest(nogood.wires);
  sortUnique(contested);
  return contested;
}

/// The providers of an optional requirement are not in the slice until its wire is contested, nor is a fragment that
/// nothing needs until it could mend a conflict.
void Slice::reachRivalProviders() {
  for (const WiringConflict& conflict : learnt_.wiringConflicts) {
    if (!task_.installedOnly) reachAll(conflict.unless);
  }
  do {
    expandReached();
    for (const WireSlot& slot : newlyContested()) {
      for (const WireRef& option : optionsFor(slot)) {
        reach(option.provider);
        reach(option.to());
      }
    }
  } while (expanded_ < packages_.size());
}

std::vector<WireRef> Slice::optionsFor(const WireSlot& slot) {
  const auto [id, index] = slot.first;
  task_.providersFor(id, catalog_[id].requirements()[index], providers_);
  std::vector<WireRef> options;
  for (const PackageId provider : providers_)
    std::ranges::copy(optionsLike(catalog_, {id, index, provider, slot.second}), std::back_inserter(options));
  std::erase_if(options, [&](const WireRef& each) { return task_.installedOnly && !task_.isInstalled(each.to()); });
  return options;
}

bool Slice::addWires(const WireSlot& slot) {
  const auto [id, index] = slot.first;
  const Var var = varOf(id);
  std::vector<WireRef> options = optionsFor(slot);
  const auto isOutside = [&](const WireRef& each) { return varOf(each.provider) == noId || varOf(each.to()) == noId; };
  if (std::ranges::any_of(options, isOutside)) return false;
  const bool mayStayUnwired = catalog_[id].requirements()[index].optional && !optionals_.toMeet.contains(slot.first);
  if (mayStayUnwired) options.insert(options.begin(), {id, index, noId, slot.second});

  WireChoice& choice = wires_[slot];
  options_.clear();
  for (const WireRef& option : options) {
    const Var wire = options_.emplace_back(addHelper());
    choice.ranked.emplace_back(option, wire);
    if (option.provider == noId) continue;
    definitions_.emplace_back(wire, formula_.clauses());
    require({}, wire, varOf(option.provider));
    if (option.providerHost != noId) require({}, wire, varOf(option.providerHost));
  }
  if (options_.empty()) return true;
  choice.clause = formula_.clauses();
  require(mayStayUnwired ? Rule() : Rule{Rule::requirement, id, index}, var, options_);

  // The wire is chosen where the package makes its choices for that requirement, not after all of them.
  sat::ClauseId later = firstClauses_[var];
  const auto comesFirst = [&, id = id, index = index](const Rule& rule) {
    return rule.type == Rule::structure || (rule.package == id && rule.index <= index);
  };
  const sat::ClauseId end = var + 1 < firstClauses_.size() ? firstClauses_[var + 1] : choice.clause;
  while (later < end && comesFirst(rules_[later])) ++later;
  formula_.chooseBefore(choice.clause, later, index);
  return true;
}

/// A wire first tries the providers that the last selection had, which are likely to be needed anyway.
void Slice::reorderWires() {
  for (auto& [requirement, choice] : wires_) {
    if (choice.clause == noId) continue;
    choice.tried = choice.ranked;
    moveToFront(choice.tried, [&](const auto& wire) {
      return wire.first.provider == noId || learnt_.lastMembers.has(wire.first.to());
    });
    options_.clear();
    for (const auto& [provider, wire] : choice.tried) options_.push_back(wire);
    formula_.reorder(choice.clause, options_);
  }
}

void Slice::addWiresToOptions(std::span<const WireRef> wires) {
  for (const WireRef& wire : wires) {
    appendOnce(options_, varOf(wire.package));
    if (const auto entry = wires_.find({{wire.package, wire.requirement}, wire.host}); entry != wires_.end()) {
      const auto& ranked = entry->second.ranked;
      const auto choice = std::ranges::find(ranked, wire, &std::pair<WireRef, Var>::first);
      appendOnce(options_, choice == ranked.end() ? noId : choice->second);
    } else if (wire.provider != noId) {
      appendOnce(options_, varOf(wire.provider));
      appendOnce(options_, varOf(wire.to()));
    }
  }
}

/// A clause with options has one condition, so "no escape" becomes an option of its own, and part of the conflict.
void Slice::addEscapesToOptions(std::span<const PackageId> unless) {
  std::vector<Var> escapes;
  for (const PackageId id : unless) {
    if (varOf(id) != noId) escapes.push_back(varOf(id));
  }
  if (escapes.empty()) return;
  escapes.insert(escapes.begin(), options_.emplace_back(addHelper()));
  require({}, options_.front(), escapes);
}

void Slice::addWiringConflicts() {
  for (; wiringConflictsAdded_ < learnt_.wiringConflicts.size(); ++wiringConflictsAdded_) {
    const WiringConflict& conflict = learnt_.wiringConflicts[wiringConflictsAdded_];
    options_.assign(1, varOf(conflict.bundle));
    addWiresToOptions(conflict.wires);
    for (const PackageId id : conflict.present) appendOnce(options_, varOf(id));
    if (contains(options_, noId)) continue;
    addEscapesToOptions(conflict.unless);
    forbid({Rule::wiring, conflict.bundle, wiringConflictsAdded_}, options_);
  }
}

void Slice::addNogoods() {
  for (; nogoodsAdded_ < learnt_.nogoods.size(); ++nogoodsAdded_) {
    const Nogood& nogood = learnt_.nogoods[nogoodsAdded_];
    options_.clear();
    for (const PackageId id : nogood.packages) options_.push_back(varOf(id));
    addWiresToOptions(nogood.wires);
    if (contains(options_, noId)) continue;
    addEscapesToOptions(nogood.unless);
    forbid({Rule::nogood, nogood.packages.front(), nogoodsAdded_}, options_);
  }
}

std::vector<WireRef> Slice::chosenWires(const sat::Model& model) const {
  std::vector<WireRef> chosen;
  for (const auto& [requirement, choice] : wires_) {
    const auto wire = std::ranges::find_if(choice.tried, [&](const auto& each) { return model[each.second] != 0; });
    if (wire != choice.tried.end()) chosen.push_back(wire->first);
  }
  return chosen;
}

}  // namespace farsolve
