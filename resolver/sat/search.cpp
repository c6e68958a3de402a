#include "resolver/sat/search.hpp"

#include "resolver/sat/libsolv.hpp"
#include "resolver/sat/shrink.hpp"

namespace farsolve::sat {

bool completeGreedily(Propagator& state, Propagator::Cursor cursor) {
  while (state.nextOpenClause(cursor)) {
    const Literal option = state.bestOption(cursor.clause);
    const std::size_t before = state.trail().size();
    if (state.assume(option)) continue;
    state.undoTo(before);
    if (!state.assume(negated(option))) return false;
  }
  return true;
}

Search::Search(const Formula& formula, const Deadline& deadline, Oracle* oracle)
    : formula_(formula), deadline_(deadline), oracle_(oracle), state_(formula), rootSize_(state_.trail().size()) {}

Oracle& Search::oracle() {
  if (oracle_ == nullptr) {
    libsolv_ = makeLibsolv(formula_, deadline_);
    oracle_ = libsolv_.get();
  }
  return *oracle_;
}

void Search::restart() {
  deadline_.check();
  state_.undoTo(rootSize_);
  decisions_.clear();
  place_ = {};
  witness_.reset();
  proven_ = 0;
}

std::optional<Model> Search::any(std::span<const Literal> assumptions) {
  if (state_.refuted()) return std::nullopt;
  restart();
  for (const Literal literal : assumptions) {
    if (!state_.assume(literal)) return std::nullopt;
  }
  if (completeGreedily(state_, {})) return state_.model();
  return oracle().solve(assumptions);
}

std::optional<Model> Search::best(std::span<const Goal> goals) {
  if (state_.refuted()) return std::nullopt;
  restart();
  if (!descend(goals)) return std::nullopt;
  dropSuperfluous(goals);
  return state_.model();
}

std::optional<Literal> Search::nextWish(std::span<const Goal> goals) {
  for (; place_.goal < goals.size(); ++place_.goal, place_.option = 0) {
    const Goal& goal = goals[place_.goal];
    if (!state_.isTrue(yes(goal.onlyIf))) continue;
    while (place_.option < goal.options.size() && state_.isFalse(yes(goal.options[place_.option]))) ++place_.option;
    if (place_.option < goal.options.size() && !state_.isTrue(yes(goal.options[place_.option]))) {
      return yes(goal.options[place_.option]);
    }
  }
  if (state_.nextOpenClause(place_.cursor)) return state_.bestOption(place_.cursor.clause);
  return std::nullopt;
}

bool Search::descend(std::span<const Goal> goals) {
  while (const std::optional<Literal> wish = nextWish(goals)) {
    const std::size_t before = state_.trail().size();
    if (state_.assume(*wish)) {
      decisions_.push_back({*wish, before, place_});
      continue;
    }
    deadline_.check();
    state_.undoTo(before);
    if (!state_.assume(negated(*wish)) && !retractFirstMistake()) return false;
  }
  return true;
}

void Search::undoDecisionsFrom(std::size_t index) {
  state_.undoTo(decisions_[index].trailSize);
  place_ = decisions_[index].place;
  decisions_.resize(index);
}

// The decisions cannot all hold. Bisects for the longest run of them that can, and reverses the next one.
bool Search::retractFirstMistake() {
  if (decisions_.empty()) return false;
  if (!witness_) witness_ = oracle().solve({});
  if (!witness_) return false;
  std::vector<Literal> literals;
  for (const Decision& decision : decisions_) literals.push_back(decision.literal);
  std::size_t refuted = literals.size();
  for (;;) {
    while (proven_ < refuted && holds(*witness_, literals[proven_])) ++proven_;
    if (proven_ + 1 >= refuted) break;
    const std::size_t middle = (proven_ + refuted + 1) / 2;
    if (std::optional<Model> model = oracle().solve(std::span(literals).first(middle))) {
      witness_ = std::move(model);
    } else {
      refuted = middle;
    }
  }
  undoDecisionsFrom(proven_);
  return state_.assume(negated(literals[proven_]));
}

void Search::dropSuperfluous(std::span<const Goal> goals) {
  for (;;) {
    // While each choice is the only thing that meets the clause it was made for, all up to there is needed.
    const auto isDoubtful = [&](const Decision& decision) {
      return decision.place.goal == goals.size() &&
             std::ranges::count_if(formula_[decision.place.cursor.clause],
                                   [&](Literal literal) { return state_.isTrue(literal); }) > 1;
    };
    const auto firstDoubtful = std::ranges::find_if(decisions_, isDoubtful);
    if (firstDoubtful == decisions_.end()) return;
    std::vector<Var> doubtful;
    for (auto decision = firstDoubtful; decision != decisions_.end(); ++decision) {
      doubtful.push_back(varOf(decision->literal));
    }
    Model model = state_.model();
    if (!shrink(formula_, state_.trail().first(firstDoubtful->trailSize), doubtful, model)) return;

    // Choosing again inside the smaller model sheds what only the dropped choices had pulled in.
    undoDecisionsFrom(static_cast<std::size_t>(firstDoubtful - decisions_.begin()));
    for (Var var = 0; var < model.size(); ++var) {
      if (model[var] == 0) state_.assume(no(var));
    }
    descend(goals);
  }
}

}  // namespace farsolve::sat
