#include "resolver/sat/formula.hpp"

namespace farsolve::sat {

void Formula::atMostOne(Var guard, std::span<const Var> vars) {
  if (vars.size() < 2) return;
  // A ladder of "one of the earlier ones is true" keeps the clauses linear in the number of variables.
  Var earlier = vars.front();
  for (std::size_t at = 1; at < vars.size(); ++at) {
    forbid({earlier, vars[at], guard});
    if (at + 1 == vars.size()) break;
    const Var next = addVar();
    imply({earlier}, next);
    imply({vars[at]}, next);
    earlier = next;
  }
}

Formula Formula::subset(std::span<const ClauseId> clauses) const {
  Formula part;
  part.vars_ = vars_;
  part.reserve(clauses.size() + 1);
  for (const ClauseId clause : clauses) {
    const auto literals = (*this)[clause];
    part.literals_.insert(part.literals_.end(), literals.begin(), literals.end());
    part.starts_.push_back(static_cast<std::uint32_t>(part.literals_.size()));
  }
  return part;
}

}  // namespace farsolve::sat
