#pragma once

#include <span>

#include "adl/maven/artifact.hpp"

namespace farsolve::maven {

/// Where artifacts come from, on demand. What it gives lives as long as it does.
class Library {
 public:
  virtual ~Library() = default;

  /// From the first source that has it, or null. One that cannot be read has a defect. The version is no range.
  [[nodiscard]] virtual const Artifact* find(const std::string& name, const std::string& version) const = 0;

  /// In any order: of the first source that lists any, or of all.
  [[nodiscard]] virtual std::vector<std::string> versions(const std::string& name, bool ofAllSources) const = 0;

  /// An artifact of this name in a source before `source`, which then owns the name; or null.
  [[nodiscard]] virtual const Artifact* owner(const std::string& name, std::uint16_t source) const = 0;

  /// Calls `work` for each index below `count`, several at once where that hides waiting.
  virtual void overlap(std::size_t count, const std::function<void(std::size_t)>& work) const = 0;
};

}  // namespace farsolve::maven
