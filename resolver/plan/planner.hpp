#pragma once

#include <farsolve/verdict.hpp>

#include "resolver/plan/situation.hpp"

namespace farsolve {

/// Answers a request. The situation already holds the packages of `hypothesis.with` and of specs that are files.
/// Throws InputError for a malformed request.
Verdict resolve(const Situation& situation, const Request& request);

/// The request's rules as a test case that libsolv's `testsolv` replays.
std::string problemTestcase(const Situation& situation, const Request& request);

}  // namespace farsolve
