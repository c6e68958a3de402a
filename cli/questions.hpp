#pragma once

#include "cli/session.hpp"

// Questions at the terminal. Declining, or ending the input, is a RefusalError.
namespace farsolve::cli {

/// Shows a plan that is about to be carried out, and on a terminal asks whether to.
void present(Session& session, const Plan& plan, bool mayAsk);

/// Asks once for each choice among the same packages, however often the request is resolved. Throws InputError without
/// a terminal.
decltype(Policy::chooseProvider) providerMenu(Console& console);

}  // namespace farsolve::cli
