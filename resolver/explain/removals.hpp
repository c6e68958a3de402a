#pragma once

#include "resolver/plan/selection.hpp"

namespace farsolve {

/// Says why each package goes that the request did not name. Each reason leads back toward the request, never in a
/// circle.
void addRemovalReasons(const Task& task, const Selection& selection, std::vector<std::string>& warnings);

}  // namespace farsolve
