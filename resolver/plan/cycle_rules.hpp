#pragma once

#include "resolver/plan/task.hpp"

namespace farsolve {

/// The rings in which these packages contain or extend each other, with no version among them that leads out. A ring
/// that the root has already may stay.
std::vector<Nogood> cycleNogoods(const Task& task, const std::vector<PackageId>& packages);

}  // namespace farsolve
