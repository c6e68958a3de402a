#pragma once

#include <farsolve/error.hpp>
#include <functional>
#include <string>

namespace farsolve {

/// Hears what reading a file brings besides its packages.
struct Listener {
  std::function<void(const std::string& warning)> warn = [](const std::string&) {};
  /// Hears of a further file or URL that is about to be read, and gives the path to read it from.
  std::function<std::string(const std::string& location)> locate = [](const std::string& location) { return location; };
};

/// A sound file that is just no package, such as a plain jar. A folder source passes over it.
class NoPackageError : public InputError {
 public:
  using InputError::InputError;
};

}  // namespace farsolve
