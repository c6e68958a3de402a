#pragma once

#include <functional>
#include <memory>
#include <string>

#include "resolver/sat/deadline.hpp"
#include "resolver/sat/oracle.hpp"

namespace farsolve::sat {

/// Puts a formula into a libsolv pool: a solvable for each variable, and a token for each requirement, which its
/// condition requires and its options provide. A clause with options must have a single condition.
std::unique_ptr<Oracle> makeLibsolv(const Formula& formula, const Deadline& deadline);

struct SolvableName {
  std::string name;
  std::string version;
};

/// The same pool as a test case for `testsolv`, with the `favoured` variables preferred. Names must be distinct.
std::string libsolvTestcase(const Formula& formula, const std::function<SolvableName(Var)>& nameOf,
                            std::span<const Var> favoured);

}  // namespace farsolve::sat
