#include "adl/maven/description.hpp"

#include <fmt/format.h>

#include "resolver/model/text.hpp"

namespace farsolve::maven {
namespace {

std::string placeOf(const Where& where) {
  return where.line == 0 ? where.file : fmt::format("{}:{}", where.file, where.line);
}

Requirement requirementOf(const Need& need, const WishReader& read) {
  Requirement requirement{.file = need.where.file, .line = static_cast<std::uint32_t>(need.where.line)};
  for (const std::string& range : need.isRange() ? std::vector{need.version} : read(need)) {
    requirement.alternatives.push_back({std::string(mavenSpace), need.name, range});
  }
  return requirement;
}

}  // namespace

Description describe(const Artifact& artifact, const KeptNeeds& needs, const WishReader& read) {
  Description package{.name = artifact.name,
                      .version = artifact.version,
                      .format = std::string(formatName),
                      .exclusive = true,
                      .relations = {{{std::string(mavenSpace), artifact.name, artifact.version}}},
                      .source = artifact.source,
                      .location = artifact.pomFile,
                      .descriptor = artifact.pomFile,
                      .defect = artifact.defect,
                      .about = artifact.about,
                      .properties = recordOf(artifact)};
  for (const auto& [position, need] : needs) {
    const Need& written = artifact.needs[position];
    if (const std::string flaw = need.flaw(); !flaw.empty()) {
      if (package.defect.empty()) package.defect = fmt::format("has a bad dependency ({}: {})", placeOf(need.where), flaw);
      continue;
    }
    if (need.name != written.name || need.version != written.version) recordRelocation(package.properties, position, need);
    if (need.name != artifact.name) package.relations.requirements.push_back(requirementOf(need, read));
  }
  return package;
}

Description describeAsWritten(const Artifact& artifact) {
  KeptNeeds needs;
  for (const Need& need : artifact.needs) needs.emplace(needs.size(), need);
  return describe(artifact, needs, [](const Need& need) { return std::vector{need.version}; });
}

WishReader amongVersionsOf(const Tree& tree, const Tree& preferred) {
  std::map<std::string, std::vector<const Artifact*>> namesakes;
  for (const auto& [artifact, needs] : tree) namesakes[artifact->name].push_back(artifact);
  std::map<std::string, std::vector<std::string>> versions;
  for (auto& [name, artifacts] : namesakes) {
    std::ranges::stable_sort(artifacts, [&](const Artifact* left, const Artifact* right) {
      if (preferred.contains(left) != preferred.contains(right)) return preferred.contains(left);
      return compareVersions(VersionOrder::maven, left->version, right->version) > 0;
    });
    for (const Artifact* artifact : artifacts) versions[name].push_back(artifact->version);
  }
  return [versions = std::move(versions)](const Need& need) {
    const auto found = versions.find(need.name);
    return found == versions.end() ? std::vector{need.version} : found->second;
  };
}

}  // namespace farsolve::maven
