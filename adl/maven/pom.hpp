#pragma once

#include <farsolve/error.hpp>
#include <functional>

#include "adl/maven/coordinates.hpp"
#include "resolver/model/package.hpp"

namespace farsolve::maven {

struct Dependency {
  Coordinates target;
  std::string type;
  std::string scope;
  std::string optional;
  std::vector<std::string> exclusions;  ///< `group:artifact`; either may be `*`
  Where where;

  /// What makes two declarations speak of the same thing.
  [[nodiscard]] std::string key() const;
};

/// What of a POM bears on dependencies, with its active profiles applied and its properties not yet substituted.
struct Pom {
  std::string file;
  Coordinates own;  ///< the group and version may be left to the parent
  std::string packaging;
  std::optional<Dependency> parent;
  std::optional<Dependency> relocation;  ///< parts that are empty stay
  TextMap properties;
  TextMap about;
  std::vector<Dependency> dependencies;
  std::vector<Dependency> managed;
};

/// What profiles are activated by.
struct Host {
  std::function<std::string()> javaVersion;
  std::string architecture;  ///< as Java names it
};

/// Throws InputError.
Pom readPom(std::string bytes, const std::string& file, const Host& host);

/// Adds `more` to `list`. Where both have a key, the place is that in `list`, and the content that of the winner.
void merge(std::vector<Dependency>& list, const std::vector<Dependency>& more, bool moreWins);

}  // namespace farsolve::maven
