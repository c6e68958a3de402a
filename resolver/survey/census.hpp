#pragma once

#include <farsolve/report.hpp>

#include "resolver/plan/situation.hpp"

namespace farsolve {

/// Decides for every package of the sources whether it can be installed into an empty root.
/// `imagined` is `actual` with the packages of `options.hypothesis.with`; neither has anything installed.
CheckReport checkSources(const Situation& actual, const Situation& imagined, const CheckOptions& options);

}  // namespace farsolve
