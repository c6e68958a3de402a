#include "resolver/sat/shrink.hpp"

#include <algorithm>

#include "resolver/model/id_map.hpp"

namespace farsolve::sat {
namespace {

/// For each true variable, the requirements of true variables that it meets.
class Support {
 public:
  Support(const Formula& formula, const Model& model) : first_(formula.vars(), noId), supporters_(formula.clauses()) {
    for (ClauseId clause = 0; clause < formula.clauses(); ++clause) {
      const auto literals = formula[clause];
      // Several conditions mean a conflict or a counter, and neither minds a smaller model.
      if (model[varOf(literals[0])] == 0 || literals.size() < 2 || !isYes(literals[1])) continue;
      for (const Literal option : literals.subspan(1)) {
        if (model[varOf(option)] == 0) continue;
        ++supporters_[clause];
        links_.push_back({clause, std::exchange(first_[varOf(option)], static_cast<std::uint32_t>(links_.size()))});
      }
    }
  }

  /// Calls `onUnmet` with each requirement that the variable was the last to meet.
  template <class OnUnmet>
  void withdraw(Var var, OnUnmet onUnmet) {
    for (std::uint32_t link = first_[var]; link != noId; link = links_[link].next) {
      if (--supporters_[links_[link].clause] == 0) onUnmet(links_[link].clause);
    }
  }

  void restore(Var var) {
    for (std::uint32_t link = first_[var]; link != noId; link = links_[link].next) ++supporters_[links_[link].clause];
  }

 private:
  struct Link {
    ClauseId clause;
    std::uint32_t next;
  };
  std::vector<Link> links_;
  std::vector<std::uint32_t> first_;
  std::vector<std::uint32_t> supporters_;
};

}  // namespace

bool shrink(const Formula& formula, std::span<const Literal> fixed, std::span<const Var> doubtful, Model& model) {
  Support support(formula, model);
  std::vector<bool> needed(formula.vars());
  for (const Literal literal : fixed) needed[varOf(literal)] = true;

  bool shrunk = false;
  std::vector<Var> going;
  for (const Var candidate : doubtful) {
    if (model[candidate] == 0) continue;
    going.assign(1, candidate);
    model[candidate] = 0;
    std::size_t withdrawn = 0;
    while (withdrawn < going.size() && !needed[candidate]) {
      support.withdraw(going[withdrawn++], [&](ClauseId clause) {
        const Var dependent = varOf(formula[clause][0]);
        if (needed[dependent]) needed[candidate] = true;
        if (std::exchange(model[dependent], 0) != 0) going.push_back(dependent);
      });
    }
    shrunk |= !needed[candidate];
    if (!needed[candidate]) continue;
    for (const Var var : going) model[var] = 1;
    for (std::size_t at = 0; at < withdrawn; ++at) support.restore(going[at]);
  }
  return shrunk;
}

}  // namespace farsolve::sat
