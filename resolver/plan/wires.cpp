#include "resolver/plan/wires.hpp"

#include "resolver/model/lists.hpp"
#include "resolver/wiring/knots.hpp"

namespace farsolve {

std::vector<Knot> wireUp(const Task& task, Lexicon& lexicon, Selection& selection) {
  const Catalog& catalog = task.catalog();
  const auto isWired = [&](PackageId id) { return catalog[id]->wired && !catalog[id]->platform; };
  if (std::ranges::none_of(selection.members(), isWired)) return {};
  std::vector<PackageId> members = selection.members();
  std::ranges::sort(members);
  const std::vector<Tie> chosen = std::exchange(selection.wiring, {});
  std::vector<PackageId> providers;
  for (const PackageId id : members) {
    const auto requirements = catalog[id].requirements();
    for (std::uint32_t index = 0; isWired(id) && index < requirements.size(); ++index) {
      const RequirementRecord& requirement = requirements[index];
      if (repels(requirement.kind)) continue;
      Tie tie{id, index, 0};
      const auto choice = std::ranges::lower_bound(chosen, tie);
      if (choice != chosen.end() && choice->package == id && choice->requirement == index) {
        tie = *choice;
      } else if (requirement.optional && !task.optionalsToMeet.contains({id, index})) {
        tie.provider = noId;
      } else {
        task.providersFor(id, requirement, providers);
        tie.provider = selection.firstOf(providers);
        if (tie.provider == noId) continue;  // only in a root that was broken before
      }
      selection.wiring.push_back(tie);
    }
  }
  catalog.sort(members);
  return findKnots(catalog, lexicon, members, selection.wiring);
}

std::vector<Wire> describeWires(const Catalog& catalog, const Selection& selection, PackageId only) {
  if (selection.wiring.empty()) return {};
  std::vector<PackageId> members = only == noId ? selection.members() : std::vector{only};
  catalog.sort(members);
  std::vector<Wire> wires;
  for (const PackageId id : members) {
    for (const Tie& tie : withKey(selection.wiring, id, &Tie::package)) {
      if (tie.provider == noId) continue;
      const PackageView provider = catalog[tie.provider];
      const CapabilityRecord& capability = capabilityOf(catalog, tie);
      const KeyRecord& key = provider.segment().keys[capability.key];
      wires.push_back({std::string(catalog[id].name()), std::string(catalog[id].version()), tie.requirement,
                       std::string(provider.text(key.space)), std::string(provider.text(key.name)),
                       std::string(provider.text(capability.version)), std::string(provider.name()),
                       std::string(provider.version())});
    }
  }
  return wires;
}

}  // namespace farsolve
