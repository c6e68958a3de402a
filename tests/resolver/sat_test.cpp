#include <bit>
#include <catch2/catch.hpp>
#include <numeric>

#include "resolver/model/text.hpp"
#include "resolver/plan/ordering.hpp"
#include "resolver/sat/libsolv.hpp"
#include "resolver/sat/optimiser.hpp"
#include "resolver/sat/search.hpp"
#include "tests/resolver/dice.hpp"

namespace farsolve::sat {
namespace {

constexpr Var varCount = 10;

std::vector<Var> someVars(test::Dice& dice, std::size_t count) {
  std::vector<Var> vars;
  while (vars.size() < count) appendOnce(vars, static_cast<Var>(1 + dice.below(varCount - 1)));
  return vars;
}

// Few binary clauses, so that propagation alone seldom decides and dead ends are common.
Formula randomFormula(test::Dice& dice) {
  Formula formula;
  while (formula.vars() < varCount) formula.addVar();
  for (int clause = 0; clause < 5; ++clause) formula.require(always, someVars(dice, 3));
  for (int clause = 20 + dice.below(25); clause > 0; --clause) {
    const std::vector<Var> vars = someVars(dice, dice.oneIn(6) ? 2 : 3);
    dice.oneIn(2) ? formula.require(vars[0], std::span(vars).subspan(1)) : formula.add(vars, {});
  }
  return formula;
}

std::vector<unsigned> allModels(const Formula& formula) {
  std::vector<unsigned> models;
  for (unsigned bits = 1; bits < 1U << varCount; bits += 2) {
    const auto isTrue = [&](Literal literal) { return ((bits >> varOf(literal) & 1U) != 0) == isYes(literal); };
    ClauseId clause = 0;
    while (clause < formula.clauses() && std::ranges::any_of(formula[clause], isTrue)) ++clause;
    if (clause == formula.clauses()) models.push_back(bits);
  }
  return models;
}

unsigned bitsOf(const Model& model) {
  unsigned bits = 0;
  for (Var var = 0; var < varCount; ++var) bits |= unsigned{model[var]} << var;
  return bits;
}

TEST_CASE("the search finds the model that its goals prefer, with nothing to spare") {
  int solvable = 0;
  int deadEnds = 0;
  for (unsigned seed = 0; seed < 1500; ++seed) {
    CAPTURE(seed);
    test::Dice dice(seed);
    const Formula formula = randomFormula(dice);
    std::vector<unsigned> models = allModels(formula);
    const std::vector<Var> wishes = someVars(dice, dice.below(4));
    std::vector<Goal> goals;
    for (const Var& wish : wishes) {
      goals.push_back({{&wish, 1}});
      const auto lacks = [&](unsigned model) { return (model >> wish & 1U) == 0; };
      if (!std::ranges::all_of(models, lacks)) std::erase_if(models, lacks);
    }
    const std::optional<Model> best = Search(formula, Deadline()).best(goals);
    REQUIRE(best.has_value() == !models.empty());
    REQUIRE(makeLibsolv(formula, Deadline(seed % 100 == 0 ? 600 : 0))->solve({}).has_value() == !models.empty());
    Propagator greedy(formula);
    deadEnds += !greedy.refuted() && !completeGreedily(greedy, {});
    if (!best) continue;
    ++solvable;
    const unsigned found = bitsOf(*best);
    REQUIRE(contains(models, found));
    REQUIRE(std::ranges::none_of(models, [&](unsigned model) { return model != found && (model & ~found) == 0; }));
  }
  CHECK(solvable > 300);
  CHECK(solvable < 1300);
  CHECK(deadEnds > 300);
}

TEST_CASE("the optimiser proves least counts, one after another") {
  for (unsigned seed = 0; seed < 600; ++seed) {
    CAPTURE(seed);
    test::Dice dice(seed);
    Formula formula = randomFormula(dice);
    std::vector<unsigned> models = allModels(formula);
    Optimiser optimiser(formula, Deadline());
    for (const std::size_t size : {5, 9}) {
      const std::vector<Var> costs = someVars(dice, size);
      const unsigned mask =
          std::accumulate(costs.begin(), costs.end(), 0U, [](unsigned m, Var v) { return m | 1U << v; });
      const auto costOf = [&](unsigned model) { return static_cast<std::size_t>(std::popcount(model & mask)); };
      const std::optional<std::size_t> least = optimiser.minimise(costs);
      REQUIRE(least.has_value() == !models.empty());
      if (!least) break;
      REQUIRE(*least == costOf(std::ranges::min(models, {}, costOf)));
      std::erase_if(models, [&](unsigned model) { return costOf(model) != *least; });
      REQUIRE(contains(models, bitsOf(optimiser.solve({}).value())));
    }
  }
}

TEST_CASE("a deadline ends a search that libsolv cannot finish") {
  constexpr int holes = 16;
  Formula formula;
  std::vector<std::vector<Var>> pigeons(holes + 1);
  for (std::size_t pigeon = 0; pigeon < pigeons.size(); ++pigeon) {
    for (int hole = 0; hole < holes; ++hole) {
      pigeons[pigeon].push_back(formula.addVar());
      for (std::size_t other = 0; other < pigeon; ++other)
        formula.forbid({pigeons[pigeon][hole], pigeons[other][hole]});
    }
    formula.require(always, pigeons[pigeon]);
  }
  CHECK_THROWS_AS(Search(formula, Deadline(0.1)).any(), OutOfTime);
  CHECK_THROWS_AS(Optimiser(formula, Deadline(0.1)).solve({}), OutOfTime);
}

TEST_CASE("in a cycle the weakest precedence gives way, and long chains need no stack") {
  using P = Precedence;
  CHECK(orderNodes(4, {{0, 1, P::strong}, {1, 2, P::conflict}, {2, 0, P::loose}, {1, 3, P::optional}}) ==
        std::vector<std::uint32_t>{3, 2, 1, 0});
  std::vector<P> chain;
  for (std::uint32_t node = 0; node < 200'000; ++node) chain.push_back({node, node + 1, P::strong});
  CHECK(std::ranges::is_sorted(orderNodes(200'001, chain), std::greater()));
}

}  // namespace
}  // namespace farsolve::sat
