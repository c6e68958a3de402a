#pragma once

#include <cstddef>
#include <functional>

namespace farsolve {

/// `jobs`, or for 0 the number of cores that this process may use.
std::size_t threadCount(std::size_t jobs);

/// Calls `work(0)` to `work(count - 1)` on up to `jobs` threads. The first exception stops the rest and is rethrown.
void forEachInParallel(std::size_t count, std::size_t jobs, const std::function<void(std::size_t)>& work);

}  // namespace farsolve
