#pragma once

#include <farsolve/verdict.hpp>

#include "resolver/plan/selection.hpp"

namespace farsolve {

/// The ordered steps from the root to a selection, and what the root then records. No warnings yet.
Plan planFor(const Task& task, const Selection& selection);

}  // namespace farsolve
