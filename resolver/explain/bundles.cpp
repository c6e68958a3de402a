#include "resolver/explain/bundles.hpp"

#include "resolver/model/text.hpp"

namespace farsolve {
namespace {

constexpr std::uint32_t nobody = UINT32_MAX;
constexpr std::uint32_t several = UINT32_MAX - 1;

/// Which statement has each literal.
class Holders {
 public:
  Holders(const sat::Formula& formula, std::span<const sat::ClauseId> structure, std::span<const Statement> statements)
      : formula_(formula), holders_(std::size_t{formula.vars()} * 2, nobody) {
    for (std::uint32_t at = 0; at < statements.size(); ++at) {
      for (const sat::ClauseId clause : statements[at].clauses) add(clause, at);
    }
    holders_[slot(sat::yes(sat::always))] = several;
    Holders all = *this;
    for (const sat::ClauseId clause : structure) all.add(clause, several);
    // A clause with a literal that nothing opposes, such as a guard that nobody requires, is in no proof.
    for (const sat::ClauseId clause : structure) {
      if (std::ranges::none_of(formula[clause], [&](sat::Literal each) { return all.opposing(each) == nobody; }))
        add(clause, several);
    }
  }

  /// The statements without which each clause of this one would have a literal that nothing opposes.
  [[nodiscard]] std::vector<std::uint32_t> neededBy(const Statement& statement) const {
    std::vector<std::uint32_t> needed;
    for (const sat::Literal literal : formula_[statement.clauses.front()]) {
      if (opposing(literal) < several) needed.push_back(opposing(literal));
    }
    sortUnique(needed);
    std::erase_if(needed, [&](std::uint32_t other) {
      return std::ranges::any_of(statement.clauses, [&](sat::ClauseId clause) {
        return std::ranges::none_of(formula_[clause], [&](sat::Literal each) { return opposing(each) == other; });
      });
    });
    return needed;
  }

 private:
  static std::size_t slot(sat::Literal literal) {
    return std::size_t{sat::varOf(literal)} * 2 + (sat::isYes(literal) ? 1 : 0);
  }
  [[nodiscard]] std::uint32_t opposing(sat::Literal literal) const { return holders_[slot(literal) ^ 1U]; }

  void add(sat::ClauseId clause, std::uint32_t statement) {
    for (const sat::Literal literal : formula_[clause]) {
      std::uint32_t& holder = holders_[slot(literal)];
      holder = holder == nobody || holder == statement ? statement : several;
    }
  }

  const sat::Formula& formula_;
  std::vector<std::uint32_t> holders_;
};

}  // namespace

std::vector<Bundle> bundlesOf(const sat::Formula& formula, std::span<const sat::ClauseId> structure,
                              std::span<const Statement> statements) {
  const Holders holders(formula, structure, statements);
  std::vector<std::vector<std::uint32_t>> needs(statements.size());
  std::ranges::transform(statements, needs.begin(),
                         [&](const Statement& statement) { return holders.neededBy(statement); });
  std::vector<Bundle> bundles;
  std::vector<bool> isBundled(statements.size());
  for (std::size_t first = 0; first < statements.size(); ++first) {
    if (isBundled[first]) continue;
    isBundled[first] = true;
    Bundle& bundle = bundles.emplace_back(Bundle{{first}});
    for (std::size_t at = 0; at < bundle.statements.size(); ++at) {
      const std::size_t one = bundle.statements[at];
      bundle.clauses.insert(bundle.clauses.end(), statements[one].clauses.begin(), statements[one].clauses.end());
      for (const std::uint32_t other : needs[one]) {
        if (isBundled[other] || !std::ranges::binary_search(needs[other], one)) continue;
        isBundled[other] = true;
        bundle.statements.push_back(other);
      }
    }
  }
  return bundles;
}

}  // namespace farsolve
