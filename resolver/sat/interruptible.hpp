#pragma once

#include <cstdint>
#include <functional>
#include <span>

#include "resolver/sat/deadline.hpp"

namespace farsolve::sat {

/// Runs work that has no way to be cancelled. Under a deadline it runs in a child process that a timer ends, so its
/// only effect is on `result`, which it finds zeroed. Throws OutOfTime.
void runInterruptibly(const Deadline& deadline, std::span<std::uint8_t> result,
                      const std::function<void(std::span<std::uint8_t>)>& work);

}  // namespace farsolve::sat
