#pragma once

#include <string>
#include <unordered_map>
#include <vector>

#include "adl/fractal/definition.hpp"
#include "resolver/model/limits.hpp"

namespace farsolve {

inline std::size_t mostOutcomes() { return limits::variants.value(); }

/// An element with its arguments filled in: an interface, or a requirement on one name.
struct Declaration {
  Element element;
  const Definition* origin = nullptr;
  bool shapesOwner = false;

  /// Equal for two that say the same, wherever they say it.
  [[nodiscard]] std::string meaning() const;
};

/// The versions of another package for which an outcome holds.
struct Pin {
  Declaration reference;
  std::vector<std::string_view> versions;
};

/// What a definition comes to under one choice of the versions of other packages.
struct Outcome {
  std::vector<Declaration> declarations;
  bool implemented = false;
  std::vector<Pin> pins;
  std::string identity;  ///< set by Outcomes::settle; equal for outcomes that mean the same under the same pins
  std::unordered_multimap<std::size_t, std::size_t> positions;  ///< of the declarations by a hash, once there are many

  /// An interface overrides an earlier one of its name, attribute by attribute.
  void declare(const Declaration& declaration);
};

struct Outcomes {
  std::vector<Outcome> list = std::vector<Outcome>(1);  ///< newest versions first
  bool avoidsCycle = false;                             ///< some choices were dropped because they never end
  bool truncated = false;                               ///< some choices were dropped because there are too many

  void declare(const Declaration& declaration);

  /// Merges each of `later` into each of these.
  void absorb(const Outcomes& later);

  /// Joins the outcomes that differ in their pins alone.
  void settle();
};

}  // namespace farsolve
