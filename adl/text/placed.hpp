#pragma once

#include <farsolve/error.hpp>

namespace farsolve {

/// Returns `work()`. An InputError that does not know where it arose is given this place.
template <class Work>
decltype(auto) placed(const std::string& file, std::size_t line, Work work) {
  try {
    return work();
  } catch (const InputError& error) {
    if (!error.where().file.empty()) throw;
    throw InputError({file, line}, error.cause());
  }
}

}  // namespace farsolve
