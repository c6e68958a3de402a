#include "adl/maven/graph.hpp"
#include "archive/maven/sources.hpp"
#include "resolver/model/text.hpp"

// The part of MavenSources that tells what an artifact was compiled with. It asks no server for anything new.
namespace farsolve {

std::string MavenSources::localJarOf(const maven::Coordinates& coordinates) const try {
  for (const Place* place : placesOffering(coordinates)) {
    const MavenRepository& repository = place->repository;
    if (repository.isRemote()) continue;
    const std::string path = repository.pathOf(coordinates, "jar");
    if (repository.has(path, Recall::allowed)) return repository.locationOf(path);
  }
  return {};
} catch (const InputError&) {
  return {};
}

/// An optional dependency brings its own, which a server would have to be asked for.
void MavenSources::addCompiledWith(maven::EffectiveDependency first, bool isOptional,
                                   std::vector<CompiledWith>& jars) const {
  std::vector<maven::EffectiveDependency> pending{std::move(first)};
  while (!pending.empty()) {
    const maven::EffectiveDependency need = std::move(pending.back());
    pending.pop_back();
    const auto isIt = [&](const CompiledWith& each) { return each.name == need.name && each.isOptional == isOptional; };
    if (std::ranges::any_of(jars, isIt)) continue;
    const auto coordinates =
        need.isRange() || !need.flaw().empty() ? std::nullopt : maven::parseName(need.name, need.version);
    jars.push_back({need.name, need.version, coordinates ? localJarOf(*coordinates) : "", isOptional});
    if (!isOptional || jars.back().file.empty()) continue;
    const maven::Artifact* artifact = hasRemotes_ ? nullptr : find(need.name, need.version);
    if (artifact == nullptr) {
      jars.push_back({need.name, need.version, "", true});
    } else {
      pending.insert(pending.end(), artifact->needs.begin(), artifact->needs.end());
    }
  }
}

const std::optional<std::vector<CompiledWith>>& MavenSources::compiledWith(const maven::Artifact& artifact) const {
  return compiledWith_.get(&artifact, [&]() -> std::optional<std::vector<CompiledWith>> {
    try {
      const Place* place = lookUp({artifact.name, artifact.version}).place;
      const maven::Pom* pom = place == nullptr ? nullptr : pomIn(*place, artifact.coordinates(), Recall::allowed);
      if (pom == nullptr) return std::nullopt;
      std::vector<CompiledWith> jars;
      for (const maven::Dependency& dependency : models_.effective(*pom).dependencies) {
        if (std::optional<maven::EffectiveDependency> need = maven::needOf(dependency);
            need && dependency.scope != "test")
          addCompiledWith(std::move(*need), !maven::isPassedOn(dependency), jars);
      }
      return jars;
    } catch (const InputError&) {
      return std::nullopt;  // the plan warns of such a POM
    }
  });
}

std::vector<CompiledWith> MavenSources::compiledWith(std::span<const maven::EffectiveDependency> needs,
                                                     ClassPathScope scope) const {
  std::vector<CompiledWith> jars;
  for (const maven::EffectiveDependency& need : needs) {
    if (need.scope == maven::DependencyScope::test && scope != ClassPathScope::test) continue;
    addCompiledWith(need, !isOnClassPath(need.scope, scope), jars);
  }
  return jars;
}

}  // namespace farsolve
