#pragma once

#include "adl/maven/effective.hpp"

namespace farsolve::maven {

/// From the widest to the narrowest.
enum class DependencyScope : std::uint8_t { compile, runtime, provided, test, system };

/// A dependency of an effective POM, under the name that farsolve has for its target.
struct EffectiveDependency {
  std::string name;
  std::string version;                  ///< a wish, or in brackets a range
  std::vector<std::string> exclusions;  ///< `group:artifact`; either may be `*`
  Where where;
  bool isCircular = false;  ///< its relocations lead in a circle
  DependencyScope scope = DependencyScope::compile;
  std::string systemPath;
  bool isKept = false;  ///< it counts for a project, so no exclusion that a root meets on another path cuts it

  [[nodiscard]] bool isRange() const { return version.starts_with('[') || version.starts_with('('); }

  /// Whether a version is the one wished for, or in the range.
  [[nodiscard]] bool isMetBy(std::string_view candidate) const;

  /// Why nothing could meet it, such as an undefined property; empty if it is sound.
  [[nodiscard]] std::string flaw() const;
};

/// One version of a Maven artifact, with all its dependencies. Which of them count depends on how it is reached.
struct Artifact {
  std::string name;
  std::string version;
  std::vector<EffectiveDependency> needs;
  bool isRelocated = false;  ///< then its one need is where it went
  bool hasJar = false;
  std::string defect;
  TextMap about;
  std::string pomFile;
  std::uint16_t source = 0;
  bool isPomPackaged = false;
  std::string caveat;                   ///< what a plan that takes it must warn of, as the rest of a sentence about it
  std::string archiveFile;              ///< its jar, or without one its POM, if that is in no repository
  std::vector<std::string> exclusions;  ///< what a root leaves out below it, as a project or `--prune` has asked

  [[nodiscard]] Coordinates coordinates() const { return parseName(name, version).value(); }
  [[nodiscard]] std::string label() const { return name + " " + version; }
};

/// Nothing for a type such as `war`, which brings its dependencies inside it and is on no class path.
std::optional<EffectiveDependency> needOf(const Dependency& dependency);

/// Whether those who depend on an artifact get this dependency of it.
bool isPassedOn(const Dependency& dependency);

/// With the dependencies that it passes on to others. A dependency asks for a jar by its type, whatever the packaging
/// says; so where that promises none, `hasJar` is asked whether there is one all the same.
Artifact artifactOf(const Coordinates& coordinates, const EffectivePom& pom, const std::function<bool()>& hasJar);

/// Whether a pattern `group:artifact`, in which either may be `*`, covers a name, with any classifier. The pattern
/// `=NAME`, which no POM can have, covers that name alone.
bool excludes(std::string_view pattern, std::string_view name);

/// The needs as a root records them.
TextMap recordOf(const Artifact& artifact);

/// Notes in a record that a relocation or a project has turned the need at this position into another.
void recordRelocation(TextMap& record, std::size_t position, const EffectiveDependency& moved);

/// Notes in a record that the need at this position `isKept`.
void recordKept(TextMap& record, std::size_t position);

/// Notes in a record what is left out below the artifact, in the place of what it had.
void recordExclusions(TextMap& record, const std::vector<std::string>& exclusions);
std::vector<std::string> exclusionsIn(const TextMap& record);

/// The needs of a record, as the POM had them or where they have moved.
enum class Relocations : std::uint8_t { ignored, followed };
std::vector<EffectiveDependency> needsIn(const TextMap& record, const std::string& pomName, Relocations relocations);

}  // namespace farsolve::maven
