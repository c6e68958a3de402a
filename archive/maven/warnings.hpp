#pragma once

#include <farsolve/verdict.hpp>

#include "resolver/plan/situation.hpp"

namespace farsolve {

/// Names each artifact that the plan leaves older than a wish for it, and each that keeps its place against the policy.
void addMavenWarnings(Plan& plan, const Request& request);

}  // namespace farsolve
