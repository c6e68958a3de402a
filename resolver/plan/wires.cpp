#include "resolver/plan/wires.hpp"

#include "resolver/model/lists.hpp"
#include "resolver/model/text.hpp"
#include "resolver/wiring/conflicts.hpp"

namespace farsolve {
namespace {

std::vector<PackageId> attachedHosts(const Catalog& catalog, const Selection& selection, PackageId fragment) {
  std::vector<PackageId> hosts = hostsOf(catalog, fragment);
  std::erase_if(hosts, [&](PackageId host) {
    return !selection.has(host) || selection.firstOf(displacersOf(catalog, fragment, host)) != noId;
  });
  return hosts;
}

/// To the best provider of the selection; if that is a fragment, through the requirer's own host where it can be.
void wireToBest(const Task& task, const Selection& selection, WireRef& wire, std::vector<PackageId>& providers) {
  const Catalog& catalog = task.catalog();
  task.providersFor(wire.package, requirementOf(catalog, wire), providers);
  wire.provider = selection.firstOf(providers);
  if (!isHosted(catalog, wire)) return;
  const std::vector<PackageId> hosts = attachedHosts(catalog, selection, wire.provider);
  if (!hosts.empty()) wire.providerHost = contains(hosts, wire.from()) ? wire.from() : hosts.front();
}

}  // namespace

std::vector<WiringConflict> wireUp(const Task& task, JavaPackageIds& javaPackages, Selection& selection,
                                   const std::set<RequirementId>& optionalsToMeet) {
  const Catalog& catalog = task.catalog();
  const auto isWired = [&](PackageId id) { return catalog[id]->wired && !catalog[id]->platform; };
  if (std::ranges::none_of(selection.members(), isWired)) return {};
  std::vector<PackageId> members = selection.members();
  std::ranges::sort(members);
  const std::vector<WireRef> chosen = std::exchange(selection.wiring, {});
  std::vector<PackageId> providers;
  std::vector<PackageId> hosts;
  bool hasFragments = false;
  for (const PackageId id : members) {
    if (!isWired(id)) continue;
    const auto requirements = catalog[id].requirements();
    hosts = attachedHosts(catalog, selection, id);
    const bool isAttached = !hosts.empty();
    hasFragments |= isAttached;
    if (!isAttached) hosts.push_back(noId);
    for (std::uint32_t index = 0; index < requirements.size(); ++index) {
      const RequirementRecord& requirement = requirements[index];
      if (repels(requirement.kind) || (requirement.visibility == Visibility::host && !isAttached)) continue;
      const auto choices = withKey(chosen, RequirementId{id, index}, [](const WireRef& each) {
        return RequirementId{each.package, each.requirement};
      });
      for (const PackageId host : hosts) {
        WireRef wire{.package = id, .requirement = index, .host = host};
        if (requirement.visibility == Visibility::host) {
          wire = {id, index, host};
        } else if (const auto choice = std::ranges::find(choices, host, &WireRef::host); choice != choices.end()) {
          wire = *choice;
        } else if (!requirement.optional || optionalsToMeet.contains({id, index})) {
          wireToBest(task, selection, wire, providers);
          if (wire.provider == noId) continue;  // only in a root that was broken before
        }
        selection.wiring.push_back(wire);
      }
    }
  }
  if (hasFragments) std::ranges::sort(selection.wiring);
  catalog.sort(members);
  return findWiringConflicts(catalog, javaPackages, members, selection.wiring);
}

std::vector<Wire> describeWires(const Catalog& catalog, const Selection& selection, PackageId only) {
  if (selection.wiring.empty()) return {};
  std::vector<PackageId> members = only == noId ? selection.members() : std::vector{only};
  catalog.sort(members);
  std::vector<Wire> wires;
  for (const PackageId id : members) {
    for (const WireRef& wire : withKey(selection.wiring, id, &WireRef::package)) {
      if (wire.provider == noId) continue;
      const PackageView provider = catalog[wire.provider];
      const CapabilityRecord& capability = capabilityOf(catalog, wire);
      const KeyRecord& key = provider.segment().keys[capability.key];
      wires.push_back({std::string(catalog[id].name()), std::string(catalog[id].version()), wire.requirement,
                       std::string(provider.text(key.space)), std::string(provider.text(key.name)),
                       std::string(provider.text(capability.version)), std::string(provider.name()),
                       std::string(provider.version())});
      if (wires.size() > 1 && wires.back() == wires[wires.size() - 2])
        wires.pop_back();  // a fragment's, for another host
    }
  }
  return wires;
}

}  // namespace farsolve
