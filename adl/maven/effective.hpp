#pragma once

#include <memory>
#include <mutex>

#include "adl/maven/pom.hpp"

namespace farsolve::maven {

/// Works out effective POMs, and remembers the management of each BOM. Safe to use from several threads.
class Inheritance {
 public:
  /// Gives null for a POM that is nowhere. A POM must outlive this.
  using Finder = std::function<const Pom*(const Coordinates&)>;

  explicit Inheritance(Finder find) : find_(std::move(find)) {}

  /// The POM with its parents, properties, imports and management applied. Throws InputError.
  [[nodiscard]] Pom effective(const Pom& pom) const;

 private:
  using Trail = std::vector<const Pom*>;

  [[nodiscard]] const Pom& follow(const Dependency& reference, std::string_view role, const Trail& trail) const;
  [[nodiscard]] Pom withParents(const Pom& pom) const;
  [[nodiscard]] Pom withImports(const Pom& pom, Trail trail) const;
  [[nodiscard]] const std::vector<Dependency>& managementOf(const Pom& bom, const Trail& trail) const;

  Finder find_;
  mutable std::mutex mutex_;
  mutable std::map<const Pom*, std::vector<Dependency>> management_;
};

}  // namespace farsolve::maven
