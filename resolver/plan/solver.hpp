#pragma once

#include "resolver/plan/selection.hpp"

namespace farsolve {

/// The best plan's packages, or nothing if there is no plan. Leaves in `task.nogoods` the rules that it came upon.
/// Throws sat::OutOfTime.
std::optional<Selection> solve(Task& task);

/// The same verdict, without the work of finding the best plan.
std::optional<Selection> solveAnyhow(Task& task);
inline bool isSolvable(Task& task) { return solveAnyhow(task).has_value(); }

}  // namespace farsolve
