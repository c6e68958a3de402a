#pragma once

#include "resolver/plan/selection.hpp"

namespace farsolve {

/// Asks `policy.chooseProvider` about each signature for which the plan brings in a provider although another would
/// work too. Each answer becomes a provider order of the task. Returns the plan that follows from the answers.
Selection askForProviders(Task& task, Selection selection);

}  // namespace farsolve
