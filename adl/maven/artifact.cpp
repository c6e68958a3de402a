#include "adl/maven/artifact.hpp"

#include <fmt/format.h>

#include <array>
#include <charconv>

#include "adl/text/decode.hpp"
#include "resolver/model/range.hpp"
#include "resolver/model/text.hpp"

namespace farsolve::maven {
namespace {

constexpr const char* exclusionsKey = "without";
constexpr const char* keptKey = "kept";

/// In the order of the enumerators.
constexpr std::array<std::string_view, 5> scopeNames{"compile", "runtime", "provided", "test", "system"};

/// These bring their dependencies inside them, and are on no class path.
constexpr std::array<std::string_view, 4> selfContainedTypes{"war", "ear", "rar", "par"};

std::string needKey(std::size_t position) { return fmt::format("needs.{:03}", position + 1); }
std::string movedKey(std::size_t position) { return fmt::format("moved.{:03}", position + 1); }

std::string withoutSpaces(std::string text) {
  std::erase_if(text, isSpace);
  return text;
}

/// `[1.*]` holds every version that starts with 1, its pre-releases too. Any other text stays as it is.
std::string withoutWildcard(std::string range) {
  if (!range.starts_with('[') || !range.ends_with(".*]") || contains(range, ',')) return range;
  const std::string prefix = range.substr(1, range.size() - 4);
  const std::size_t last = prefix.rfind('.') + 1;
  std::uint32_t number = 0;
  if (std::from_chars(prefix.data() + last, prefix.data() + prefix.size(), number).ptr != prefix.data() + prefix.size())
    return range;
  return fmt::format("[{}-alpha,{}{}-alpha)", prefix, prefix.substr(0, last), std::uint64_t{number} + 1);
}

Coordinates movedTo(Coordinates coordinates, const Coordinates& relocation) {
  if (!relocation.group.empty()) coordinates.group = relocation.group;
  if (!relocation.artifact.empty()) coordinates.artifact = relocation.artifact;
  if (!relocation.version.empty()) coordinates.version = relocation.version;
  return coordinates;
}

}  // namespace

bool EffectiveDependency::isMetBy(std::string_view candidate) const {
  return isRange() ? Range::parse(version).admits(VersionOrder::maven, candidate)
                   : compareVersions(VersionOrder::maven, version, candidate) == 0;
}

std::string EffectiveDependency::flaw() const try {
  for (const std::string* part : {&name, &version}) {
    const std::size_t start = part->find("${");
    if (start == std::string::npos) continue;
    return fmt::format("the property {} is not defined",
                       inQuotes(part->substr(start, part->find('}', start) - start + 1)));
  }
  if (isCircular) return fmt::format("the relocations of {} form a cycle", name);
  if (!isName(name)) return inQuotes(name) + " is not the name of an artifact";
  if (version.empty()) return "no version is given or managed for " + name;
  if (!isRange()) return isVersion(version) ? "" : inQuotes(version) + " is not a version";
  Range::parse(version);
  return {};
} catch (const InputError& error) {
  return error.cause();
}

std::optional<EffectiveDependency> needOf(const Dependency& dependency) {
  if (contains(selfContainedTypes, dependency.type)) return std::nullopt;
  const Coordinates& target = dependency.target;
  EffectiveDependency need{
      .name = withoutSpaces(
          Coordinates{target.group, target.artifact, "", classifierFor(dependency.type, target.classifier)}.name()),
      .version = withoutWildcard(withoutSpaces(target.version)),
      .where = dependency.where(),
      .systemPath = dependency.systemPath};
  if (const auto* scope = std::ranges::find(scopeNames, dependency.scope); scope != scopeNames.end())
    need.scope = static_cast<DependencyScope>(scope - scopeNames.begin());
  for (const std::string& exclusion : dependency.exclusions) need.exclusions.push_back(withoutSpaces(exclusion));
  return need;
}

bool isPassedOn(const Dependency& dependency) {
  return dependency.scope != "test" && dependency.scope != "provided" && dependency.scope != "system" &&
         lowered(dependency.optional) != "true";
}

Artifact artifactOf(const Coordinates& coordinates, const EffectivePom& pom, const std::function<bool()>& hasJar) {
  Artifact artifact{.name = coordinates.name(),
                    .version = coordinates.version,
                    .about = pom.about,
                    .pomFile = pom.file,
                    .isPomPackaged = pom.packaging == "pom"};
  const Coordinates home = pom.relocation ? movedTo(coordinates, pom.relocation->target) : coordinates;
  if (home != coordinates) {
    artifact.isRelocated = true;
    artifact.needs = {{withoutSpaces(home.name()), withoutSpaces(home.version), {}, pom.relocation->where()}};
    return artifact;
  }
  const bool promisesJar = !artifact.isPomPackaged && !contains(selfContainedTypes, pom.packaging);
  artifact.hasJar = coordinates.classifier.empty() ? promisesJar || hasJar() : !standsForPom(coordinates.classifier);
  for (const Dependency& dependency : pom.dependencies) {
    if (std::optional<EffectiveDependency> need = isPassedOn(dependency) ? needOf(dependency) : std::nullopt)
      artifact.needs.push_back(std::move(*need));
  }
  return artifact;
}

bool excludes(std::string_view pattern, std::string_view name) {
  if (pattern.starts_with('=')) return pattern.substr(1) == name;
  const std::string_view group = takeUntil(pattern, ':');
  return (takeUntil(name, ':') == group || group == "*") && (takeUntil(name, ':') == pattern || pattern == "*");
}

TextMap recordOf(const Artifact& artifact) {
  TextMap record;
  for (std::size_t at = 0; at < artifact.needs.size(); ++at) {
    const EffectiveDependency& need = artifact.needs[at];
    std::string& text = record.emplace_hint(record.end(), needKey(at), need.name)->second;
    if (!need.version.empty() || !need.exclusions.empty()) text.append(" ").append(need.version);
    for (const std::string& exclusion : need.exclusions) text.append(" ").append(exclusion);
  }
  return record;
}

void recordKept(TextMap& record, std::size_t position) {
  std::string& numbers = record[keptKey];
  numbers.append(numbers.empty() ? "" : " ").append(std::to_string(position + 1));
}

void recordExclusions(TextMap& record, const std::vector<std::string>& exclusions) {
  record.erase(exclusionsKey);
  if (!exclusions.empty()) record[exclusionsKey] = fmt::to_string(fmt::join(exclusions, " "));
}

std::vector<std::string> exclusionsIn(const TextMap& record) {
  const auto entry = record.find(exclusionsKey);
  if (entry == record.end()) return {};
  const std::vector<std::string_view> patterns = split(entry->second, ' ');
  return {patterns.begin(), patterns.end()};
}

void recordRelocation(TextMap& record, std::size_t position, const EffectiveDependency& moved) {
  record[movedKey(position)] = moved.name + " " + moved.version;
}

std::vector<EffectiveDependency> needsIn(const TextMap& record, const std::string& pomName, Relocations relocations) {
  std::vector<EffectiveDependency> needs;
  for (auto entry = record.find(needKey(0)); entry != record.end(); entry = record.find(needKey(needs.size()))) {
    const auto moved = relocations == Relocations::followed ? record.find(movedKey(needs.size())) : record.end();
    std::string_view rest = entry->second;
    EffectiveDependency& need = needs.emplace_back(EffectiveDependency{.where = {pomName}});
    need.name = takeUntil(rest, ' ');
    need.version = takeUntil(rest, ' ');
    while (!rest.empty()) need.exclusions.emplace_back(takeUntil(rest, ' '));
    if (moved == record.end()) continue;
    rest = moved->second;
    need.name = takeUntil(rest, ' ');
    need.version = rest;
  }
  const auto kept = record.find(keptKey);
  for (std::string_view rest = kept == record.end() ? std::string_view() : kept->second; !rest.empty();) {
    const std::string_view word = takeUntil(rest, ' ');
    std::size_t number = 0;
    std::from_chars(word.begin(), word.end(), number);
    if (number >= 1 && number <= needs.size()) needs[number - 1].isKept = true;
  }
  return needs;
}

}  // namespace farsolve::maven
