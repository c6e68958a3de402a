#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "archive/io/reporter.hpp"

// Both functions need the writer's lock.
namespace farsolve {

/// A rename between two paths below the root. It never replaces anything, so its reverse undoes it.
struct Move {
  std::string from;
  std::string to;
};

struct Journal {
  std::uint64_t generation = 0;  ///< of the state that it leads to
  std::vector<Move> moves;
};

/// Records the moves, makes them, and commits the staged state. `recover` must follow, whether it throws or not.
void commit(const std::string& root, const Journal& journal);

/// Undoes a transaction that did not commit, then deletes what was staged. It may be cut short and
/// repeated any number of times.
void recover(const std::string& root, const Reporter& reporter);

}  // namespace farsolve
