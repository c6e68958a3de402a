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

std::string sealed(std::string_view text) { return sealLineOf(text).append(text); }

std::string_view unsealed(std::string_view bytes) {
  const std::string_view text = bytes.substr(bytes.find('\n') + 1);
  return bytes.starts_with(sealLineOf(text)) ? text : "";
}

void writeSealed(const std::filesystem::path& file, std::string_view text) {
  writeFileAtomically(file, sealed(text));
  dropUnused(file.parent_path(), file.extension().native());
}

std::string readSealed(const std::filesystem::path& file) {
  std::string bytes = readFileIfPresent(file).value_or("");
  bytes.erase(0, bytes.size() - unsealed(bytes).size());
  return bytes;
}

}  // namespace farsolve
