#include "archive/maven/warnings.hpp"

#include <fmt/format.h>

#include "archive/formats/maven_artifact.hpp"
#include "archive/maven/installed.hpp"
#include "resolver/model/text.hpp"

namespace farsolve {
namespace {

/// Past this number, a project gets one line for all of them.
constexpr std::size_t mostOlderShown = 3;

struct Member {
  PackageId id;
  const maven::Artifact* artifact;
  bool isNew;
};

/// The Maven artifacts of a plan, by name.
using Members = std::map<std::string_view, Member>;

Members artifactsIn(const Resolution& resolution, const MavenLayers& layers) {
  const IdMap incoming = positionsOf(resolution.incoming);
  Members members;
  for (const Installed& member : resolution.after) {
    const PackageView package = (*resolution.catalog)[member.id];
    const maven::Artifact* artifact =
        isMaven(package) ? layers.lookup().find(std::string(package.name()), std::string(package.version())) : nullptr;
    if (artifact != nullptr)
      members.emplace_hint(members.end(), package.name(), Member{member.id, artifact, incoming.has(member.id)});
  }
  return members;
}

/// The wishes that no exclusion has cut, after relocations and management.
std::vector<maven::EffectiveDependency> wishesOf(const Catalog& catalog, const PackageView& package) {
  std::vector<maven::EffectiveDependency> needs =
      maven::needsIn(package.properties(), {}, maven::Relocations::followed);
  std::vector<std::string> required;
  for (const RequirementRecord& requirement : package.requirements())
    required.push_back(std::move(catalog.alternatives(requirement.need).front().name));
  std::erase_if(
      needs, [&](const maven::EffectiveDependency& need) { return need.isRange() || !contains(required, need.name); });
  return needs;
}

std::vector<std::string> olderThanWished(const Catalog& catalog, const Members& members) {
  std::map<std::string, std::pair<std::string, PackageId>> highest;
  for (const auto& [name, member] : members) {
    const auto mayBeLost = [&](const maven::EffectiveDependency& need) {
      const auto taken = members.find(need.name);
      return taken == members.end() || (taken->second.artifact->version != need.version && !need.isRange() &&
                                        maven::isOlder(taken->second.artifact->version, need.version));
    };
    if (std::ranges::none_of(member.artifact->needs, mayBeLost)) continue;
    for (const maven::EffectiveDependency& wish : wishesOf(catalog, catalog[member.id])) {
      const auto taken = members.find(wish.name);
      if (taken == members.end() || (!member.isNew && !taken->second.isNew)) continue;
      const bool isHighest = !highest.contains(wish.name) || maven::isOlder(highest[wish.name].first, wish.version);
      if (isHighest && maven::isOlder(taken->second.artifact->version, wish.version))
        highest[wish.name] = {wish.version, member.id};
    }
  }
  std::vector<std::string> lines;
  lines.reserve(highest.size());
  for (const auto& [name, wish] : highest) {
    lines.push_back(fmt::format("{} is older than the {} that {} asks for.", members.at(name).artifact->label(),
                                wish.first, catalog[wish.second].label()));
  }
  return lines;
}

void addCaveats(Plan& plan, const Members& members) {
  const Resolution& resolution = *plan.resolution;
  for (const auto& [name, member] : members) {
    const maven::Artifact& artifact = *member.artifact;
    if (member.isNew && !artifact.caveat.empty())
      plan.warnings.push_back(fmt::format("{} {}.", artifact.label(), artifact.caveat));
    if (!member.isNew || artifact.hasJar || artifact.isRelocated || !artifact.caveat.empty() ||
        !artifact.coordinates().classifier.empty())
      continue;
    const auto needsIt = [&](const auto& other) {
      return std::ranges::count(other.second.artifact->needs, artifact.name, &maven::EffectiveDependency::name) != 0;
    };
    if (!resolution.projects.empty() || std::ranges::any_of(members, needsIt))
      plan.warnings.push_back(artifact.label() + " is asked for as a jar, but has none; only its dependencies come.");
  }
}

}  // namespace

void addMavenWarnings(Plan& plan, const Request& request, const MavenLayers& layers) {
  const Catalog& catalog = *plan.resolution->catalog;
  const Members members = artifactsIn(*plan.resolution, layers);
  addCaveats(plan, members);
  const std::vector<std::string> older = olderThanWished(catalog, members);
  if (plan.resolution->projects.empty() || older.size() <= mostOlderShown) {
    plan.warnings.insert(plan.warnings.end(), older.begin(), older.end());
  } else {
    plan.warnings.push_back(
        fmt::format("{} artifacts are older than others ask for; `farsolve check {}` shows the chains.", older.size(),
                    catalog[plan.resolution->projects.front()].name()));
  }

  for (const auto& [name, placement] : request.policy.placements) {
    const auto member = members.find(name);
    if (member == members.end() || member->second.isNew || !catalog[member->second.id]->hasFiles) continue;
    if (placementOf(catalog[member->second.id].describe().files) == placement) continue;
    plan.warnings.push_back(
        fmt::format("{} stays where it was installed; remove it first to move it.", member->second.artifact->label()));
  }
}

void warnIfNothingIsPruned(Plan& plan, const std::string& pattern, const MavenLayers& layers) {
  const auto isCut = [&](const maven::EffectiveDependency& need) { return maven::excludes(pattern, need.name); };
  const auto hasIt = [&](const auto& member) { return std::ranges::any_of(member.second.artifact->needs, isCut); };
  if (!contains(layers.base().defaults.prune, pattern) &&
      std::ranges::none_of(artifactsIn(*plan.resolution, layers), hasIt))
    plan.warnings.push_back(fmt::format("--prune {} matches no dependency.", pattern));
}

}  // namespace farsolve
