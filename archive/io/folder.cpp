#include "archive/io/folder.hpp"

#include <cerrno>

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

}  // namespace farsolve
