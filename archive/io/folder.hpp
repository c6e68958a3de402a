#pragma once

#include <dirent.h>

#include <memory>
#include <string>
#include <vector>

namespace farsolve {

/// Reads the entries of one folder, without `.` and `..`.
class FolderReader {
 public:
  /// False afterwards, with errno set, if the folder cannot be opened.
  explicit FolderReader(const std::string& path) : path_(path), handle_(opendir(path.c_str())) {}

  explicit operator bool() const { return handle_ != nullptr; }
  [[nodiscard]] int descriptor() const { return dirfd(handle_.get()); }

  /// Null at the end. Throws EnvironmentError.
  const dirent* next();

 private:
  struct Close {
    void operator()(DIR* handle) const { closedir(handle); }
  };

  std::string path_;
  std::unique_ptr<DIR, Close> handle_;
};

/// In no order; none if the folder is missing. Throws EnvironmentError.
std::vector<std::string> namesIn(const std::string& folder);

/// Follows no link. Throws EnvironmentError.
void removeAll(const std::string& path);

}  // namespace farsolve
