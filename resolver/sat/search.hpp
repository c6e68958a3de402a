#pragma once

#include <memory>

#include "resolver/sat/deadline.hpp"
#include "resolver/sat/oracle.hpp"
#include "resolver/sat/propagator.hpp"

namespace farsolve::sat {

/// A wish for the first of these variables that can be true.
struct Goal {
  std::span<const Var> options;
  Var onlyIf = always;  ///< the wish lapses unless an earlier goal made this true
};

/// Finds the one model that preferences single out: each goal in turn gets its best possible option, then each open
/// requirement does, and then whatever could be left out is.
///
/// It takes every preference on trust and propagates. If that ends in a model, no choice could have been better.
/// At a dead end the oracle finds the first choice that was wrong. So the answer never depends on the oracle's whims.
class Search {
 public:
  /// Without an oracle, libsolv is set up when one is first needed.
  Search(const Formula& formula, const Deadline& deadline, Oracle* oracle = nullptr);

  std::optional<Model> best(std::span<const Goal> goals);

  /// Any model in which the assumptions hold.
  std::optional<Model> any(std::span<const Literal> assumptions = {});

  [[nodiscard]] const Propagator& propagator() const { return state_; }

 private:
  struct Place {
    std::size_t goal = 0;
    std::size_t option = 0;
    Propagator::Cursor cursor;
  };
  struct Decision {
    Literal literal;
    std::size_t trailSize;
    Place place;
  };

  std::optional<Literal> nextWish(std::span<const Goal> goals);
  bool descend(std::span<const Goal> goals);
  bool retractFirstMistake();
  void undoDecisionsFrom(std::size_t index);
  void dropSuperfluous(std::span<const Goal> goals);
  void restart();
  Oracle& oracle();

  const Formula& formula_;
  Deadline deadline_;
  Oracle* oracle_;
  std::unique_ptr<Oracle> libsolv_;
  Propagator state_;
  std::size_t rootSize_;
  Place place_;
  std::vector<Decision> decisions_;
  std::optional<Model> witness_;  // a model that agrees with the first `proven_` decisions
  std::size_t proven_ = 0;
};

/// Meets every open requirement from `cursor` on with its best option that does not fail at once.
/// False is a dead end, which proves nothing; the caller must undo.
bool completeGreedily(Propagator& state, Propagator::Cursor cursor);

}  // namespace farsolve::sat
