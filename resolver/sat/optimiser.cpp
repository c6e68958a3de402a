#include "resolver/sat/optimiser.hpp"

#include <algorithm>
#include <cadical.hpp>
#include <map>

#include "resolver/model/id_map.hpp"
#include "resolver/sat/propagator.hpp"

namespace farsolve::sat {
namespace {

/// Counts true inputs in a tree of unary sums (a totalizer), with clauses only for the counts that were asked about.
class Counter {
 public:
  explicit Counter(std::span<const Literal> inputs) : size_(inputs.size()) {
    if (size_ == 1) {
      atLeast_.push_back(varOf(inputs.front()));
      return;
    }
    left_ = std::make_unique<Counter>(inputs.first(size_ / 2));
    right_ = std::make_unique<Counter>(inputs.subspan(size_ / 2));
  }

  [[nodiscard]] std::size_t size() const { return size_; }

  /// A variable that is true if `count` or more inputs are.
  Var atLeast(Formula& formula, std::size_t count) {
    if (count == 0) return always;
    while (atLeast_.size() < count) {
      const Var sum = atLeast_.emplace_back(formula.addVar());
      const std::size_t total = atLeast_.size();
      for (std::size_t left = total - std::min(total, right_->size()); left <= std::min(total, left_->size()); ++left) {
        formula.imply({left_->atLeast(formula, left), right_->atLeast(formula, total - left)}, sum);
      }
    }
    return atLeast_[count - 1];
  }

 private:
  std::size_t size_;
  std::vector<Var> atLeast_;
  std::unique_ptr<Counter> left_;
  std::unique_ptr<Counter> right_;
};

/// The variables that the search assumes false, as it relaxes them core by core.
class Bounds {
 public:
  explicit Bounds(Formula& formula) : formula_(formula) {}

  /// One literal of the core must give, and one is now allowed to. Appends what is assumed in their place.
  void relax(std::span<const Literal> core, std::vector<Literal>& assumptions) {
    for (const Literal literal : core) {
      if (const auto found = bounds_.find(literal); found != bounds_.end()) {
        bound(found->second.first, found->second.second + 1, assumptions);
      }
    }
    counters_.emplace_back(core);
    bound(counters_.size() - 1, 2, assumptions);
  }

 private:
  void bound(std::size_t counter, std::size_t count, std::vector<Literal>& assumptions) {
    if (count > counters_[counter].size()) return;
    assumptions.push_back(no(counters_[counter].atLeast(formula_, count)));
    bounds_[assumptions.back()] = {counter, count};
  }

  Formula& formula_;
  std::vector<Counter> counters_;
  std::map<Literal, std::pair<std::size_t, std::size_t>> bounds_;
};

int external(Literal literal) {
  const int var = static_cast<int>(varOf(literal)) + 1;
  return isYes(literal) ? var : -var;
}

}  // namespace

class Optimiser::Engine : CaDiCaL::Terminator {
 public:
  explicit Engine(const Deadline& deadline) : deadline_(deadline) {
    solver.set("quiet", 1);
    solver.set("phase", 0);  // most packages are not installed
    solver.set("lucky", 0);
    solver.set("elim", 0);  // assumptions would keep bringing eliminated variables back
    if (deadline.limited()) solver.connect_terminator(this);
    solver.add(external(yes(always)));
    solver.add(0);
  }

  static constexpr int satisfiable = 10;
  static constexpr int unsatisfiable = 20;

  /// One of the two above, or 0 if the budget of conflicts ran out.
  int solve(std::span<const Literal> assumptions, int conflicts = -1) {
    deadline_.check();
    for (const Literal literal : assumptions) solver.assume(external(literal));
    solver.limit("conflicts", conflicts);
    const int answer = solver.solve();
    if (answer == 0) deadline_.check();
    return answer;
  }

  std::vector<Literal> failed(std::span<const Literal> assumptions) {
    std::vector<Literal> core;
    for (const Literal literal : assumptions) {
      if (solver.failed(external(literal))) core.push_back(literal);
    }
    return core;
  }

  CaDiCaL::Solver solver;

 private:
  bool terminate() override { return deadline_.passed(); }

  Deadline deadline_;
};

Optimiser::Optimiser(Formula& formula, const Deadline& deadline)
    : formula_(formula), engine_(std::make_unique<Engine>(deadline)) {}

Optimiser::~Optimiser() = default;

bool Optimiser::satisfiable(std::span<const Literal> assumptions) {
  engine_->solver.reserve(static_cast<int>(formula_.vars()));
  for (; loaded_ < formula_.clauses(); ++loaded_) {
    for (const Literal literal : formula_[loaded_]) engine_->solver.add(external(literal));
    engine_->solver.add(0);
  }
  return engine_->solve(assumptions) == Engine::satisfiable;
}

std::optional<Model> Optimiser::solve(std::span<const Literal> assumptions) {
  if (!satisfiable(assumptions)) return std::nullopt;
  Model model(formula_.vars());
  for (Var var = 0; var < model.size(); ++var) model[var] = engine_->solver.val(external(yes(var))) > 0;
  return model;
}

// Asking again with just the core, in reverse, often drops assumptions that were only in the way.
std::vector<Literal> Optimiser::smallCore(std::span<const Literal> assumptions) {
  constexpr int budget = 1000;
  std::vector<Literal> core = engine_->failed(assumptions);
  for (std::size_t before = SIZE_MAX; core.size() > 1 && core.size() < before;) {
    before = core.size();
    std::ranges::reverse(core);
    if (engine_->solve(core, budget) == Engine::unsatisfiable) core = engine_->failed(core);
  }
  return core;
}

std::optional<std::size_t> Optimiser::minimise(std::span<const Var> costs) {
  std::size_t least = 0;
  std::vector<Literal> assumptions;
  const Propagator forced(formula_);
  if (forced.refuted()) return std::nullopt;
  for (const Var cost : costs) {
    if (forced.isTrue(yes(cost))) ++least;
    if (!forced.isTrue(yes(cost)) && !forced.isFalse(yes(cost))) assumptions.push_back(no(cost));
  }

  // Relaxed bounds wait until the other assumptions hold together, which keeps cores small and apart.
  Bounds bounds(formula_);
  std::vector<Literal> waiting;
  for (;;) {
    if (satisfiable(assumptions)) {
      if (waiting.empty()) break;
      assumptions.insert(assumptions.end(), waiting.begin(), waiting.end());
      waiting.clear();
      continue;
    }
    const std::vector<Literal> core = smallCore(assumptions);
    if (core.empty()) return std::nullopt;
    ++least;
    std::erase_if(assumptions, [inCore = positionsOf(core)](Literal literal) { return inCore.has(literal); });
    bounds.relax(core, waiting);
  }
  for (const Literal literal : assumptions) formula_.forbid({varOf(literal)});
  return least;
}

}  // namespace farsolve::sat
