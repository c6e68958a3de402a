#pragma once

#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>

namespace farsolve {

enum class Entry { missing, file, folder, other };

/// What is at a path, without following a link at its end. Throws EnvironmentError.
Entry entryAt(const std::string& path);

/// Calls `visit` with each folder on the way to a relative path, the topmost first.
template <class Visit>
void forEachFolderAbove(std::string_view path, Visit visit) {
  for (std::size_t slash = path.find('/'); slash != std::string_view::npos; slash = path.find('/', slash + 1)) {
    visit(path.substr(0, slash));
  }
}

using PathTest = std::function<bool(std::string_view)>;

/// A look at the files below a root. It never follows a link, and asks the disk once for each path.
class Tree {
 public:
  /// `root` ends with a slash, as everywhere in this folder.
  explicit Tree(std::string root) : root_(std::move(root)) {}

  /// Missing also if something on the way is no real folder.
  Entry at(std::string_view path);

  /// Whether a regular file with these bytes is there.
  bool holds(std::string_view path, std::string_view digest);

  /// Whether a folder has entries, and would have none without the files that pass the test and the folders that
  /// they leave empty.
  bool holdsOnly(std::string_view folder, const PathTest& test);

  /// What keeps a new file from `path`: something there or on the way to it, other than files that pass the test.
  std::optional<std::string_view> blockerOf(std::string_view path, const PathTest& mayGo);

 private:
  struct Hash : std::hash<std::string_view> {
    using is_transparent = void;
  };

  std::string root_;
  std::unordered_map<std::string, Entry, Hash, std::equal_to<>> known_;
};

}  // namespace farsolve
