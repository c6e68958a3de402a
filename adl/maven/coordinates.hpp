#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace farsolve::maven {

inline constexpr std::string_view formatName = "maven";

/// The classifier of an artifact that is wanted for its dependencies, without its jar.
inline constexpr std::string_view pomClassifier = "pom";

struct Coordinates {
  std::string group;
  std::string artifact;
  std::string version;
  std::string classifier;

  /// `group:artifact`, or `group:artifact:classifier`.
  [[nodiscard]] std::string name() const;

  /// `org/acme/tool`, below a repository.
  [[nodiscard]] std::string folder() const;

  /// `org/acme/tool/1.0`, or `.../1.0-SNAPSHOT` for a dated snapshot.
  [[nodiscard]] std::string versionFolder() const;

  /// `tool-1.0-tests.jar`; `build` stands in for the version of a snapshot. A POM has no classifier.
  [[nodiscard]] std::string fileName(std::string_view extension, std::string_view build = {}) const;

  [[nodiscard]] std::string path(std::string_view extension, std::string_view build = {}) const;

  auto operator<=>(const Coordinates&) const = default;
};

/// Nothing unless the name has two or three parts that could each name a folder.
std::optional<Coordinates> parseName(std::string_view name, std::string_view version = {});

/// Whether a group, artifact or classifier is well formed, and so safe in a path.
bool isIdentifier(std::string_view text);

bool isSnapshot(std::string_view version);

}  // namespace farsolve::maven
