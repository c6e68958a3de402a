#pragma once

#include <memory>

#include "resolver/sat/deadline.hpp"
#include "resolver/sat/oracle.hpp"

namespace farsolve::sat {

/// Proves the least number of true variables among a set, which libsolv cannot: it has no counting, and forgets what
/// it has learnt between calls. This is core-guided search (OLL) on CaDiCaL.
class Optimiser final : public Oracle {
 public:
  /// Follows `formula` as it grows.
  Optimiser(Formula& formula, const Deadline& deadline);
  ~Optimiser() override;

  /// Returns the least cost, and adds clauses to the formula that leave just the models with that cost.
  /// Returns nothing if the formula has no model.
  std::optional<std::size_t> minimise(std::span<const Var> costs);

  std::optional<Model> solve(std::span<const Literal> assumptions) override;

 private:
  class Engine;

  bool satisfiable(std::span<const Literal> assumptions);
  std::vector<Literal> smallCore(std::span<const Literal> assumptions);

  Formula& formula_;
  std::unique_ptr<Engine> engine_;
  ClauseId loaded_ = 0;
};

}  // namespace farsolve::sat
