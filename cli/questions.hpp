#pragma once

#include "cli/session.hpp"

// Questions at the terminal. Declining, or ending the input, is a RefusalError.
namespace farsolve::cli {

/// A real run makes the checks that wait for its downloads, so it does not warn that they are undone.
void dropUnchecked(Plan& plan);

/// Shows a plan that is about to be carried out, and on a terminal asks whether to.
void present(Session& session, Plan plan, bool mayAsk);

/// Asks once for each choice among the same packages, however often the request is resolved. Throws InputError without
/// a terminal.
decltype(Policy::chooseProvider) providerMenu(Console& console);

}  // namespace farsolve::cli
