#pragma once

#include <farsolve/error.hpp>
#include <functional>
#include <string>

namespace farsolve {

/// Hears what reading a file brings besides its packages.
struct Listener {
  std::function<void(const std::string& warning)> warn = [](const std::string&) {};
  std::function<void(const std::string& file)> willRead = [](const std::string&) {};  ///< a further file
};

/// A sound file that is just no package, such as a plain jar. A folder source passes over it.
class NoPackageError : public InputError {
 public:
  using InputError::InputError;
};

}  // namespace farsolve
