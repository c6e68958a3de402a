#include "archive/io/cache_folder.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/stat.h>
#include <unistd.h>
#include <xxhash.h>

#include <algorithm>
#include <cstdlib>
#include <ctime>

#include "archive/io/files.hpp"
#include "archive/io/folder.hpp"

namespace farsolve {
namespace {

std::string sealLineOf(std::string_view text) {
  return fmt::format("{:016x}\n", XXH3_64bits(text.data(), text.size()));
}

}  // namespace

std::filesystem::path userCacheFolder() {
  for (const auto& [variable, below] : {std::pair{"XDG_CACHE_HOME", "farsolve"}, {"HOME", ".cache/farsolve"}}) {
    const char* value = std::getenv(variable);
    if (value != nullptr && *value != '\0') return std::filesystem::path(value) / below;
  }
  return {};
}

void dropUnused(const std::filesystem::path& cache, std::string_view suffix, std::string_view companion) {
  constexpr std::time_t keptUnusedSeconds = std::time_t{30} * 24 * 60 * 60;
  FolderReader folder(cache);
  if (!folder) return;
  const auto isInUse = [&, limit = std::time(nullptr) - keptUnusedSeconds](const std::string& name) {
    struct stat status {};
    return fstatat(folder.descriptor(), name.c_str(), &status, 0) == 0 &&
           std::max(status.st_atim.tv_sec, status.st_mtim.tv_sec) >= limit;
  };
  while (const dirent* entry = folder.next()) {
    const std::string name = entry->d_name;
    if (name.ends_with(suffix) && !isInUse(name) && (companion.empty() || !isInUse(name + std::string(companion))))
      unlinkat(folder.descriptor(), entry->d_name, 0);
  }
}

void markUsed(const std::string& file) { utimensat(AT_FDCWD, file.c_str(), nullptr, 0); }

void writeSealed(const std::filesystem::path& file, std::string_view text) {
  writeFileAtomically(file, sealLineOf(text).append(text));
  dropUnused(file.parent_path(), file.extension().native());
}

std::string readSealed(const std::filesystem::path& file) {
  std::string text = readFileIfPresent(file).value_or("");
  const std::size_t start = text.find('\n') + 1;
  return text.starts_with(sealLineOf(std::string_view(text).substr(start))) ? std::move(text.erase(0, start)) : "";
}

}  // namespace farsolve
