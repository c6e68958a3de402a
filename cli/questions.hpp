#pragma once

#include <farsolve/request.hpp>
#include <farsolve/verdict.hpp>

#include "cli/output/console.hpp"

// What farsolve asks a person at a terminal.
namespace farsolve::cli {

/// Throws RefusalError unless the answer is yes. Shows the plan first, if the person has not seen it.
void confirm(Console& console, const Plan& plan, bool planIsShown);

/// A Policy::chooseProvider that asks each question once. Throws InputError if there is no terminal.
decltype(Policy::chooseProvider) providerMenu(Console& console);

}  // namespace farsolve::cli
