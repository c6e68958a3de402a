#pragma once

#include "resolver/plan/slice.hpp"

namespace farsolve {

/// One statement that a proof can cite: the clauses in which the versions of a package say the same thing.
struct Statement {
  std::vector<sat::ClauseId> clauses;
  std::string topic;  ///< what it says, apart from who says it and from version ranges
};

/// A minimal proof that a slice has no model: unsolvable together, solvable without any one statement.
struct Core {
  std::vector<Statement> statements;
  IdMap reached;  ///< the packages and variants that the statements lead to
};

/// The slice must have no model. Throws sat::OutOfTime.
Core findCore(const Slice& slice);

}  // namespace farsolve
