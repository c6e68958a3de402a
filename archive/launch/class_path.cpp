#include "archive/launch/class_path.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include "adl/fractal/definition_set.hpp"
#include "adl/fractal/standard_adl.hpp"
#include "archive/formats/far.hpp"
#include "archive/formats/package_format.hpp"
#include "archive/io/cache_folder.hpp"
#include "archive/io/draft.hpp"
#include "archive/io/folder.hpp"
#include "archive/linkage/root_classes.hpp"
#include "archive/state/layout.hpp"
#include "resolver/model/text.hpp"

namespace farsolve {
namespace {

namespace fs = std::filesystem;

/// The files of several components, by the paths that a loader asks for.
class ComponentFolder {
 public:
  ComponentFolder(const LaunchSite& site, NameTest isKnown, TextMap files)
      : site_(site), isKnown_(std::move(isKnown)), written_(std::move(files)) {}

  /// Its jars are appended to `jars` instead.
  void add(const InstalledPackage& package, std::vector<std::string>& jars) {
    std::vector<std::string> folders = versionFolders(package.version, package.files);
    folders.emplace_back(componentFolder);
    for (const PackagedFile& file : package.files) {
      const auto folder = std::ranges::find_if(folders, [&](const auto& each) { return file.path.starts_with(each); });
      if (folder == folders.end()) continue;
      const std::string path = file.path.substr(folder->size());
      if (path.ends_with(definitionExtension)) {
        addDefinition(package, path, site_.root + file.path);
      } else if (path.ends_with(".jar")) {
        appendOnce(jars, fs::path(site_.root + file.path).lexically_normal().native());
      } else if (const auto& [owner, first] = linked_.try_emplace(path, &package, file).first->second;
                 first.digest != file.digest) {
        site_.reporter.warn(fmt::format("{} and {} have different versions of {}; that of the first is used",
                                        owner->label(), package.label(), path));
      }
    }
  }

  [[nodiscard]] bool isEmpty() const { return written_.empty(); }

  /// Equal contents get one folder, which never changes, so that a running program keeps what it has.
  [[nodiscard]] std::string make() const {
    const bool isInRoot = access((site_.root + layout::home).c_str(), W_OK) == 0;
    std::string listing = isInRoot ? "" : site_.root;
    for (const auto& [path, text] : written_) listing += fmt::format("{}\n{}\n", path, digestOf(text));
    for (const auto& [path, link] : linked_) listing += fmt::format("{}\n{}\n", path, link.second.path);
    if (!isInRoot && userCacheFolder().empty())
      throw EnvironmentError({site_.root}, "it is read-only, and there is no cache");
    const fs::path home = isInRoot ? fs::path(site_.root + layout::launch) : userCacheFolder() / "launch";
    const fs::path folder = (home / digestOf(listing).substr(0, 16)).lexically_normal();
    std::error_code error;
    if (fs::exists(folder, error)) return folder;

    const fs::path draft = fmt::format("{}.{}.{}", folder.native(), getpid(), gettid());
    removeAll(draft);
    for (const auto& [path, text] : written_) writeFileDurably(draft / path, text);
    for (const auto& [path, link] : linked_) {
      const fs::path file = draft / path;
      const fs::path target = fs::path(site_.root + link.second.path).lexically_normal();
      makeFolders(file.parent_path());
      // A relative link moves with the root.
      if (symlink((isInRoot ? fs::relative(target, file.parent_path()) : target).c_str(), file.c_str()) != 0)
        throwSystemError(file, "make a link");
    }
    fs::rename(draft, folder, error);
    if (error) removeAll(draft);
    if (error && !fs::exists(folder)) throw EnvironmentError({folder}, "cannot make this folder: " + error.message());
    return folder;
  }

 private:
  void addDefinition(const InstalledPackage& package, const std::string& path, const std::string& file) {
    std::vector<std::string> warnings;
    const std::string text = inStandardAdl(readFile(file, limits::description), file, isKnown_, warnings);
    for (const std::string& warning : warnings) site_.reporter.warn(warning);
    const std::string& first = definers_.try_emplace(path, package.label()).first->second;
    if (written_.try_emplace(path, text).first->second != text) {
      throw RefusalError(fmt::format("{} and {} hold different versions of {}, and a class path has room for one.",
                                     first, package.label(), path));
    }
  }

  const LaunchSite& site_;
  NameTest isKnown_;
  TextMap written_;
  TextMap definers_;
  std::map<std::string, std::pair<const InstalledPackage*, PackagedFile>> linked_;
};

std::set<std::string, std::less<>> definitionNames(const Application& application) {
  std::set<std::string, std::less<>> names;
  for (const PackageId id : application.members()) {
    for (const Capability& capability : application.catalog()[id].relations().capabilities) {
      if (capability.space == definitionSpace) names.insert(capability.name);
    }
  }
  return names;
}

}  // namespace

std::vector<std::string> classPathOf(const Application& application, const LaunchSite& site, TextMap moreFiles) {
  const auto names = definitionNames(application);
  ComponentFolder components(
      site, [&](std::string_view name) { return names.contains(name); }, std::move(moreFiles));
  std::vector<std::string> entries;
  RootState others;
  for (const PackageId id : application.members()) {
    const InstalledPackage& package = application.recordOf(id);
    formatNamed(package.format).hasDefinitions ? components.add(package, entries) : others.packages.push_back(package);
  }
  if (!components.isEmpty()) entries.insert(entries.begin(), components.make());
  std::ranges::move(rootClassPath(site.root, others, site.classIndexes, true), std::back_inserter(entries));
  return entries;
}

std::string launchFolderWith(const LaunchSite& site, TextMap files) {
  return ComponentFolder(site, {}, std::move(files)).make();
}

}  // namespace farsolve
