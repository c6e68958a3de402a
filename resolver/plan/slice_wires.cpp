#include <array>

#include "resolver/model/lists.hpp"
#include "resolver/model/text.hpp"
#include "resolver/plan/slice.hpp"

// A wire is a variable of its own only where a knot or nogood speaks of it. Elsewhere the best provider in the plan
// will do.
namespace farsolve {

using sat::Var;

void Slice::findContestedWires() {
  const auto contest = [&](std::span<const Tie> ties) {
    for (const Tie& tie : ties) {
      if (hasRivals(catalog_, tie)) wires_.try_emplace({tie.package, tie.requirement});
    }
  };
  for (const Knot& knot : task_.knots) contest(knot.ties);
  for (const Nogood& nogood : task_.nogoods) contest(nogood.ties);
}

void Slice::addWires(Var var, const Rule& rule, const RequirementRecord& requirement) {
  const auto entry = wires_.find({rule.package, rule.index});
  if (entry == wires_.end()) return;
  task_.providersFor(rule.package, requirement, providers_);
  // What the last answer had is likely to be needed anyway.
  moveToFront(providers_, [&](PackageId id) { return task_.lastMembers.has(id); });
  const bool mayStayUnwired = requirement.optional && !task_.optionalsToMeet.contains(entry->first);
  if (mayStayUnwired) providers_.insert(providers_.begin(), noId);
  if (providers_.empty()) return;

  std::vector<Var> choices;
  for (const PackageId provider : providers_) {
    const Var wire = choices.emplace_back(addHelper());
    entry->second.emplace_back(provider, wire);
    if (provider == noId) continue;
    const Var target = reach(provider);
    definitions_.insert(wire, formula_.clauses());
    require({}, wire, std::array{target});
  }
  require(mayStayUnwired ? Rule() : rule, var, choices);
}

void Slice::addTiesToOptions(std::span<const Tie> ties) {
  for (const Tie& tie : ties) {
    appendOnce(options_, varOf(tie.package));
    if (const auto entry = wires_.find({tie.package, tie.requirement}); entry != wires_.end()) {
      const auto wire = std::ranges::find(entry->second, tie.provider, &std::pair<PackageId, Var>::first);
      appendOnce(options_, wire == entry->second.end() ? noId : wire->second);
    } else if (tie.provider != noId) {
      appendOnce(options_, varOf(tie.provider));
    }
  }
}

void Slice::addKnots() {
  for (std::uint32_t at = 0; at < task_.knots.size(); ++at) {
    const Knot& knot = task_.knots[at];
    options_.assign(1, varOf(knot.bundle));
    addTiesToOptions(knot.ties);
    if (!contains(options_, noId)) forbid({Rule::knot, knot.bundle, at}, options_);
  }
}

std::vector<Tie> Slice::chosenWires(const sat::Model& model) const {
  std::vector<Tie> chosen;
  for (const auto& [requirement, wires] : wires_) {
    const auto wire = std::ranges::find_if(wires, [&](const auto& choice) { return model[choice.second] != 0; });
    if (wire != wires.end()) chosen.push_back({requirement.first, requirement.second, wire->first});
  }
  return chosen;
}

}  // namespace farsolve
