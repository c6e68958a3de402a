#pragma once

#include <cstddef>
#include <stdexcept>
#include <string>
#include <utility>

namespace farsolve {

/// A place in the user's input. An entry of an archive is written `archive.far!/entry`; line 0 means the whole file.
struct Where {
  std::string file;
  std::size_t line = 0;
};

/// Every failure that farsolve reports. `what()` is `file:line: cause`, as far as the place is known.
class Error : public std::runtime_error {
 public:
  explicit Error(const std::string& cause) : Error({}, cause) {}
  Error(Where where, std::string cause)
      : std::runtime_error(prefix(where) + cause), where_(std::move(where)), cause_(std::move(cause)) {}

  [[nodiscard]] const Where& where() const noexcept { return where_; }
  [[nodiscard]] const std::string& cause() const noexcept { return cause_; }

 private:
  static std::string prefix(const Where& where) {
    if (where.file.empty()) return {};
    return where.file + (where.line == 0 ? "" : ":" + std::to_string(where.line)) + ": ";
  }

  Where where_;
  std::string cause_;
};

/// A malformed file or request.
class InputError : public Error {
 public:
  using Error::Error;
};

/// The disk, a lock or the clock got in the way; the same call may work later.
class EnvironmentError : public Error {
 public:
  using Error::Error;
};

/// Another writer changed the root after a plan was made. Open the workspace again and resolve anew.
class StalePlanError : public EnvironmentError {
 public:
  using EnvironmentError::EnvironmentError;
};

/// A well-formed call whose answer is no, such as a name that nothing has.
class RefusalError : public Error {
 public:
  using Error::Error;
};

}  // namespace farsolve
