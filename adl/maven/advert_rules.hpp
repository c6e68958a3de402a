#pragma once

#include <string>
#include <vector>

namespace farsolve::maven {

/// Presents some versions of an artifact under a package name.
struct AdvertRule {
  std::string package;
  std::string artifact;
  std::string versions;  ///< a shell pattern, or a range in brackets
  std::size_t line = 0;

  [[nodiscard]] bool matches(const std::string& version) const;
};

/// Lines of `NAME GROUP:ARTIFACT [VERSIONS]`; `#` starts a comment. Throws InputError.
std::vector<AdvertRule> readAdvertRules(std::string bytes, const std::string& file);

}  // namespace farsolve::maven
