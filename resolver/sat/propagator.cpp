#include "resolver/sat/propagator.hpp"

#include <algorithm>

namespace farsolve::sat {

Propagator::Propagator(const Formula& formula)
    : formula_(formula),
      truth_(std::size_t{formula.vars()} * 2),
      trail_(formula.vars()),
      reasons_(formula.vars(), noId),
      watches_(std::size_t{formula.clauses()} * 2),
      firstWatch_(truth_.size(), noId),
      firstChoice_(formula.vars(), noId),
      nextChoice_(formula.clauses(), noId) {
  set(yes(always), noId);
  std::vector<ClauseId> units;
  // Backwards, so that the lists run in the order of the clauses.
  for (ClauseId clause = formula.clauses(); clause-- > 0;) {
    const auto literals = formula[clause];
    if (literals.size() == 1) {
      units.push_back(clause);
      continue;
    }
    for (std::uint32_t side = 0; side < 2; ++side) {
      const std::uint32_t watch = clause * 2 + side;
      watches_[watch] = {literals[side], side, std::exchange(firstWatch_[literals[side]], watch)};
    }
    if (literals.size() > 2 && isYes(literals[1])) {
      nextChoice_[clause] = std::exchange(firstChoice_[varOf(literals[0])], clause);
    }
  }
  for (auto unit = units.rbegin(); unit != units.rend(); ++unit) {
    const Literal literal = formula[*unit].front();
    if (isFalse(literal)) conflict_ = *unit;
    if (!isFalse(literal) && !isTrue(literal)) set(literal, *unit);
  }
  refuted_ = conflict_ != noId || !propagate();
}

void Propagator::set(Literal literal, ClauseId reason) {
  truth_[literal] = 1;
  reasons_[varOf(literal)] = reason;
  trail_[trailSize_++] = literal;
}

bool Propagator::assume(Literal literal) {
  if (isFalse(literal)) return false;
  if (!isTrue(literal)) set(literal, noId);
  return propagate();
}

// Looks on from where the watch stands, so that a long clause is walked once while its literals fall one by one.
bool Propagator::moveWatch(std::uint32_t watch) {
  const auto literals = formula_[watch / 2];
  if (literals.size() == 2) return false;
  const std::uint32_t taken = watches_[watch ^ 1U].position;
  std::uint32_t position = watches_[watch].position;
  for (std::size_t step = 1; step < literals.size(); ++step) {
    if (++position == literals.size()) position = 0;
    if (position == taken || isFalse(literals[position])) continue;
    watches_[watch] = {literals[position], position, std::exchange(firstWatch_[literals[position]], watch)};
    return true;
  }
  return false;
}

bool Propagator::propagate() {
  while (propagated_ < trailSize_) {
    std::uint32_t* link = &firstWatch_[negated(trail_[propagated_++])];
    while (*link != noId) {
      const std::uint32_t watch = *link;
      const std::uint32_t next = watches_[watch].next;
      const Literal other = watches_[watch ^ 1U].literal;
      if (!isTrue(other)) {
        if (moveWatch(watch)) {
          *link = next;
          continue;
        }
        if (isFalse(other)) {
          conflict_ = watch / 2;
          return false;
        }
        set(other, watch / 2);
      }
      link = &watches_[watch].next;
    }
  }
  return true;
}

void Propagator::undoTo(std::size_t trailSize) {
  while (trailSize_ > trailSize) truth_[trail_[--trailSize_]] = 0;
  propagated_ = trailSize;
}

Model Propagator::model() const {
  Model model(formula_.vars());
  for (Var var = 0; var < model.size(); ++var) model[var] = truth_[yes(var)];
  return model;
}

std::vector<ClauseId> Propagator::refutation() const {
  std::vector<ClauseId> clauses{conflict_};
  std::vector<bool> seen(formula_.vars());
  for (std::size_t at = 0; at < clauses.size(); ++at) {
    for (const Literal literal : formula_[clauses[at]]) {
      const Var var = varOf(literal);
      if (!seen[var] && reasons_[var] != noId) clauses.push_back(reasons_[var]);
      seen[var] = true;
    }
  }
  return clauses;
}

bool Propagator::nextOpenClause(Cursor& cursor) const {
  for (; cursor.position < trailSize_; ++cursor.position) {
    if (!isYes(trail_[cursor.position])) continue;
    if (cursor.clause == noId) cursor.clause = firstChoice_[varOf(trail_[cursor.position])];
    for (; cursor.clause != noId; cursor.clause = nextChoice_[cursor.clause]) {
      if (std::ranges::none_of(formula_[cursor.clause], [&](Literal literal) { return isTrue(literal); })) return true;
    }
  }
  return false;
}

Literal Propagator::bestOption(ClauseId clause) const {
  return *std::ranges::find_if(formula_[clause], [&](Literal literal) { return !isFalse(literal); });
}

}  // namespace farsolve::sat
