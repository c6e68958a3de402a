#pragma once

#include "adl/maven/pom.hpp"

namespace farsolve::maven {

/// Substitutes `${name}` from the model of a POM, then from its properties. An unknown name stays as it is written.
class Properties {
 public:
  /// `pom` has inherited already, and outlives this.
  explicit Properties(const Pom& pom) : pom_(pom) {}

  /// A cycle or an excessive result is an InputError at `where`.
  std::string expand(std::string_view text, const Where& where);

  void expand(Dependency& dependency);

 private:
  [[nodiscard]] const std::string* lookUp(const std::string& name) const;
  const std::string* valueOf(const std::string& name, const Where& where);

  const Pom& pom_;
  TextMap expanded_;
  std::vector<std::string> open_;
  std::size_t produced_ = 0;
};

}  // namespace farsolve::maven
