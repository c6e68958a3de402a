#pragma once

#include <optional>

#include "resolver/sat/formula.hpp"

namespace farsolve::sat {

/// A complete SAT solver over one formula.
class Oracle {
 public:
  virtual ~Oracle() = default;

  /// Some model in which the assumptions hold, if there is one. Throws OutOfTime.
  virtual std::optional<Model> solve(std::span<const Literal> assumptions) = 0;
};

}  // namespace farsolve::sat
