#pragma once

#include "resolver/sat/formula.hpp"

namespace farsolve::sat {

/// Takes each doubtful variable out of the model, with all that cannot do without it, unless that reaches a fixed
/// literal. Returns whether any went. What remains is still a model.
bool shrink(const Formula& formula, std::span<const Literal> fixed, std::span<const Var> doubtful, Model& model);

}  // namespace farsolve::sat
