#pragma once

#include "resolver/plan/selection.hpp"

namespace farsolve {

/// Says what in a plan could surprise: a fallback, an upgrade kept back, a further removal, a type as a provider.
void addWarnings(const Task& task, const Selection& selection, std::vector<std::string>& warnings);

/// If an upgrade leaves a package that is not held short of its best version, the unsolvable task that insists on it.
std::optional<Task> firstKeptBack(const Task& task, const Selection& selection);

}  // namespace farsolve
