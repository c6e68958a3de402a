#include "archive/root/file_changes.hpp"

#include <fmt/format.h>

#include "archive/root/layout.hpp"
#include "archive/root/tree.hpp"

namespace farsolve {
namespace {

class FilePlanner {
 public:
  FilePlanner(const std::string& root, const RootState& current, const Change& change) : root_(root), tree_(root) {
    for (std::size_t at = 0; at < change.next.packages.size(); ++at) {
      if (change.incoming.contains(at)) continue;
      for (const PackagedFile& file : change.next.packages[at].files) staying_.insert(file.path);
    }
    for (const InstalledPackage& package : current.packages) {
      for (const PackagedFile& file : package.files) noteIfLeaving(file);
    }
    for (const auto& [at, package] : change.incoming) {
      for (const PackagedFile& file : change.next.packages[at].files) noteIfArriving(file.path, at);
    }
    result_.savedFolder = layout::saved + std::to_string(change.next.generation);
  }

  FileChanges finish() && {
    moveFilesAside();
    moveEmptyFoldersAside();
    moveIn();
    return std::move(result_);
  }

 private:
  [[nodiscard]] PathTest isLeaving() const {
    return [this](std::string_view path) { return leaving_.contains(path); };
  }

  void noteIfLeaving(const PackagedFile& file) {
    if (staying_.contains(file.path)) return;
    const Entry entry = tree_.at(file.path);
    if (entry == Entry::missing || entry == Entry::folder || !leaving_.insert(file.path).second) return;
    if (!tree_.holds(file.path, file.digest)) result_.changed.insert(file.path);
  }

  void noteIfArriving(std::string_view path, std::size_t package) {
    if (staying_.contains(path) && tree_.at(path) != Entry::missing) return;
    if (const auto blocker = tree_.blockerOf(path, isLeaving())) {
      throw RefusalError({root_ + std::string(*blocker)}, fmt::format("is in the way of {}", path));
    }
    result_.arriving.emplace(path, package);
  }

  void discard(std::string_view path) {
    result_.moves.push_back({std::string(path), layout::leaving + std::to_string(result_.moves.size())});
  }

  void moveFilesAside() {
    for (const std::string_view path : leaving_) {
      if (result_.changed.contains(path)) {
        result_.moves.push_back({std::string(path), layout::changed + std::string(path)});
      } else {
        discard(path);
      }
    }
    if (result_.changed.empty()) return;
    result_.moves.push_back({std::filesystem::path(layout::changed).parent_path(), result_.savedFolder});
  }

  void moveEmptyFoldersAside() {
    std::set<std::string_view> folders;
    for (const std::string_view path : leaving_) {
      forEachFolderAbove(path, [&](std::string_view folder) { folders.insert(folder); });
    }
    for (const auto& [path, package] : result_.arriving) {
      forEachFolderAbove(path, [&](std::string_view folder) { folders.erase(folder); });
    }
    for (auto folder = folders.rbegin(); folder != folders.rend(); ++folder) {
      if (tree_.holdsOnly(*folder, isLeaving())) discard(*folder);
    }
  }

  // A new folder moves in whole, with all that is staged below it.
  void moveIn() {
    std::set<std::string_view> tops;
    for (const auto& [path, package] : result_.arriving) {
      std::string_view top = path;
      forEachFolderAbove(path, [&](std::string_view folder) {
        if (folder.size() < top.size() && tree_.at(folder) != Entry::folder) top = folder;
      });
      tops.insert(top);
    }
    for (const std::string_view top : tops) {
      result_.moves.push_back({layout::arriving + std::string(top), std::string(top)});
    }
  }

  const std::string& root_;
  Tree tree_;
  PathSet staying_;
  std::set<std::string_view> leaving_;
  FileChanges result_;
};

}  // namespace

FileChanges planFileChanges(const std::string& root, const RootState& current, const Change& change) {
  return FilePlanner(root, current, change).finish();
}

}  // namespace farsolve
