#include "archive/io/folder.hpp"

#include <cerrno>
#include <farsolve/error.hpp>

#include "archive/io/files.hpp"

namespace farsolve {

const dirent* FolderReader::next() {
  while (true) {
    errno = 0;
    const dirent* entry = readdir(handle_.get());
    if (entry == nullptr && errno != 0) throwSystemError(path_, "list the folder");
    if (entry == nullptr) return nullptr;
    const std::string_view name = entry->d_name;
    if (name != "." && name != "..") return entry;
  }
}

std::vector<std::string> namesIn(const std::string& folder) {
  FolderReader reader(folder);
  if (!reader && errno == ENOENT) return {};
  if (!reader) throwSystemError(folder, "list the folder");
  std::vector<std::string> names;
  while (const dirent* entry = reader.next()) names.emplace_back(entry->d_name);
  return names;
}

void removeAll(const std::string& path) {
  std::error_code error;
  std::filesystem::remove_all(path, error);
  if (error) throw EnvironmentError({path}, "cannot delete: " + error.message());
}

}  // namespace farsolve
