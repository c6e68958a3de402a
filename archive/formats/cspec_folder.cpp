#include "archive/formats/cspec_folder.hpp"

#include <farsolve/error.hpp>
#include <filesystem>

#include "archive/root/layout.hpp"
#include "archive/root/state.hpp"
#include "resolver/model/text.hpp"

namespace farsolve {
namespace {

namespace fs = std::filesystem;

constexpr std::uintmax_t mostBytes = std::uintmax_t{1} << 30U;

bool hasExtension(std::string_view name, std::string_view extension) {
  return name.size() > extension.size() &&
         std::ranges::equal(name.substr(name.size() - extension.size()), extension, {}, toLower);
}

/// Whether a subfolder is another component, or a root.
bool standsAlone(const fs::path& folder) {
  return std::ranges::any_of(fs::directory_iterator(folder), [](const fs::directory_entry& entry) {
    const std::string name = entry.path().filename();
    return name == layout::home || (!name.starts_with('.') && isCspecName(name));
  });
}

/// A link must not carry a file from elsewhere on the machine into a package.
void checkLink(const fs::directory_entry& link, const fs::path& folder) {
  if (link.is_regular_file() && *fs::relative(link, folder).begin() != "..") return;
  throw InputError({link.path()}, "a link in a component must lead to a file of that component");
}

std::vector<std::string> filesBelow(const fs::path& folder) {
  const RootState state = readState(folder / layout::state);
  const PathSet installed = ownedPaths(state);
  std::vector<std::string> files;
  std::uintmax_t bytes = 0;
  for (fs::recursive_directory_iterator entry(folder), end; entry != end; ++entry) {
    const bool isFolder = !entry->is_symlink() && entry->is_directory();
    if (entry->path().filename().native().starts_with('.') || (isFolder && standsAlone(*entry))) {
      entry.disable_recursion_pending();
      continue;
    }
    if (entry->is_symlink()) checkLink(*entry, folder);
    std::string path = entry->path().native().substr(folder.native().size());
    if (!entry->is_regular_file() || installed.contains(path)) continue;
    bytes += entry->file_size();
    if (bytes > mostBytes)
      throw InputError({folder}, "the folder of a cspec is its package, and this one exceeds 1 GiB");
    files.push_back(std::move(path));
  }
  return files;
}

}  // namespace

bool isCspecArchiveName(std::string_view name) { return hasExtension(name, cspecArchiveExtension); }
bool isCspecName(std::string_view name) { return hasExtension(name, ".cspec"); }
bool isCspexName(std::string_view name) { return hasExtension(name, ".cspex"); }

std::string counterpartOf(std::string_view file) {
  std::string other(file);
  other.back() = static_cast<char>(other.back() + (isCspecName(file) ? 'x' - 'c' : 'c' - 'x'));
  return other;
}

std::string folderOf(std::string_view file) { return std::string(file.substr(0, file.rfind('/') + 1)); }

std::vector<std::string> componentFiles(const std::string& cspec) {
  const std::string folder = folderOf(cspec);
  try {
    std::vector<std::string> files = filesBelow(folder.empty() ? "./" : folder);
    std::ranges::sort(files);
    return files;
  } catch (const fs::filesystem_error& error) {
    throw InputError({error.path1().empty() ? cspec : error.path1().native()},
                     "cannot list the component's files: " + error.code().message());
  }
}

}  // namespace farsolve
