#include "archive/linkage/root_classes.hpp"

#include "adl/classfile/names.hpp"
#include "adl/text/decode.hpp"
#include "archive/formats/class_index.hpp"
#include "archive/formats/far.hpp"
#include "archive/formats/package_format.hpp"
#include "archive/formats/stamped_jar.hpp"
#include "archive/io/files.hpp"
#include "archive/io/folder.hpp"
#include "archive/linkage/visibility.hpp"
#include "archive/root/tree.hpp"
#include "resolver/model/text.hpp"

namespace farsolve {
namespace {

/// A jar, or a folder that ends with a slash, below the root.
struct PathEntry {
  std::string path;
  std::string digest;  ///< of a jar
  std::vector<const InstalledPackage*> owners;

  [[nodiscard]] bool isBundle() const { return formatNamed(owners.front()->format).classes == ClassLoading::wired; }
};

const jvm::ClassIndex& classIndexAt(const ClassIndexCache& classIndexes, const std::string& file,
                                    std::string_view digest) {
  return classIndexes.of(digest, file, [&] { return readFile(file); });
}

/// A file that is only named like a class gives the class path nothing.
const jvm::ClassIndex* classesIfReadable(const ClassIndexCache& classIndexes, const std::string& root,
                                         const InstalledPackage& package) try {
  return &classIndexAt(classIndexes, root + package.archive(), package.digest);
} catch (const InputError&) {
  if (!Tree(root).holds(package.archive(), package.digest)) throw;
  return nullptr;
}

/// The folder in which a loader would find this class file, or nothing if it lies in the wrong place.
std::string folderOf(std::string_view path, const jvm::ClassIndex* classes) {
  if (classes == nullptr) return {};
  path.remove_suffix(classSuffix.size());
  for (std::size_t slash = 0; (slash = path.find('/', slash)) != std::string_view::npos;) {
    if (classes->find(path.substr(++slash)) != nullptr) return std::string(path.substr(0, slash));
  }
  return {};
}

std::vector<PathEntry> entriesOf(const std::string& root, const RootState& state, const ClassIndexCache& classIndexes) {
  std::vector<const InstalledPackage*> packages;
  packages.reserve(state.packages.size());
  for (const InstalledPackage& package : state.packages) packages.push_back(&package);
  std::ranges::stable_sort(packages, std::greater(), [](const InstalledPackage* package) {
    const bool isBundle = formatNamed(package->format).classes == ClassLoading::wired;
    return std::tuple(!isBundle && std::ranges::any_of(package->files, isClassPathJar, &PackagedFile::path), !isBundle,
                      package->arrival);
  });
  std::vector<PathEntry> entries;
  const auto inFront = ownersInFront(state);

  for (const InstalledPackage* package : packages) {
    const ClassLoading loading = formatNamed(package->format).classes;
    if (loading == ClassLoading::none) continue;
    const auto add = [&](const std::string& path, const std::string& digest) {
      auto entry = std::ranges::find(entries, path, &PathEntry::path);
      if (entry == entries.end()) entry = entries.insert(entry, {path, digest});
      appendOnce(entry->owners, package);
    };
    for (const auto& [file, digest] : package->files) {
      if (inFront.at(file).digest != digest || (loading == ClassLoading::classPath && !isClassPathJar(file))) continue;
      std::string path = file.ends_with(".jar") ? file : "";
      if (file.ends_with(classSuffix)) path = folderOf(file, classesIfReadable(classIndexes, root, *package));
      if (!path.empty()) add(path, path == file ? digest : "");
    }
    if (!formatNamed(package->format).hasDefinitions) continue;
    for (const std::string& folder : versionFolders(package->version, package->files)) add(folder, "");
  }
  return entries;
}

/// Whether a stamped jar imports a Java package that only a bundle has.
bool importsFromBundle(const std::string& root, const RootState& state, const std::vector<PathEntry>& entries,
                       const ClassIndexCache& classIndexes) {
  if (std::ranges::none_of(entries, &PathEntry::isBundle)) return false;
  for (const InstalledPackage& package : state.packages) {
    if (!formatNamed(package.format).describedByRecord) continue;
    for (const std::string_view name : importsIn(package.properties)) {
      const auto first = std::ranges::find_if(entries, [&, wanted = jvm::binaryName(name)](const PathEntry& entry) {
        return !entry.digest.empty() && classIndexAt(classIndexes, root + entry.path, entry.digest).hasPackage(wanted);
      });
      if (first != entries.end() && first->isBundle()) return true;
    }
  }
  return false;
}

std::vector<Supply> ownersOf(const RootState& state, const std::string& path) {
  std::vector<std::pair<const InstalledPackage*, std::string_view>> claims;
  for (const InstalledPackage& package : state.packages) {
    const auto file = std::ranges::find(package.files, path, &PackagedFile::path);
    if (file != package.files.end()) claims.emplace_back(&package, file->digest);
  }
  std::ranges::stable_sort(claims, std::greater(), [](const auto& claim) { return claim.first->arrival; });
  std::vector<Supply> owners;
  owners.reserve(claims.size());
  for (const auto& [package, digest] : claims) {
    owners.push_back({package->name, package->version, path,
                      digest == claims.front().second ? Supply::Standing::wins : Supply::Standing::shadowed});
  }
  return owners;
}

std::vector<Supply> suppliersOf(const std::string& root, const RootState& state, const ClassIndexCache& classIndexes,
                                std::string name) {
  if (name.ends_with(classSuffix)) name.resize(name.size() - classSuffix.size());
  name = jvm::binaryName(name);
  const JdkClasses& jdk = classIndexes.jdk();
  const bool isBehindJdk = jdk.hasPackage(jvm::packageOf(name));
  std::vector<Supply> supplies;
  for (const PathEntry& entry : entriesOf(root, state, classIndexes)) {
    const auto standing = entry.isBundle()                   ? Supply::Standing::isolated
                          : supplies.empty() && !isBehindJdk ? Supply::Standing::wins
                                                             : Supply::Standing::shadowed;
    std::vector<Supply> found;
    if (entry.path.ends_with('/')) {
      found = ownersOf(state, (entry.path + name).append(classSuffix));
    } else if (classIndexAt(classIndexes, root + entry.path, entry.digest).find(name) != nullptr) {
      found = ownersOf(state, entry.path);
    }
    for (Supply& supply : found) {
      if (supply.standing == Supply::Standing::wins) supply.standing = standing;
      supplies.push_back(std::move(supply));
    }
  }
  if (!supplies.empty() && isBehindJdk && jdk.find(name))
    supplies.insert(supplies.begin(), {"JDK", std::to_string(jdk.release()), jdk.file()});
  return supplies;
}

}  // namespace

std::vector<std::string> unownedJars(const std::string& root, const RootState& state) {
  const PathSet owned = ownedPaths(state);
  std::vector<std::string> jars;
  std::error_code ignored;
  if (root.empty() || !std::filesystem::is_directory(root + "lib", ignored)) return jars;
  for (const std::string& name : namesIn(root + "lib")) {
    const std::string path = "lib/" + name;
    if (isClassPathJar(path) && !name.starts_with('.') && !owned.contains(path) &&
        std::filesystem::is_regular_file(root + path, ignored)) {
      jars.push_back(std::filesystem::path(root + path).lexically_normal());
    }
  }
  std::ranges::sort(jars);
  return jars;
}

std::vector<std::string> rootClassPath(const std::string& root, const RootState& state,
                                       const ClassIndexCache& classIndexes, bool withBundles) {
  std::vector<std::string> paths;
  const std::vector<PathEntry> entries = entriesOf(root, state, classIndexes);
  withBundles = withBundles || importsFromBundle(root, state, entries, classIndexes);
  for (const PathEntry& entry : entries) {
    if (withBundles || !entry.isBundle()) paths.push_back(std::filesystem::path(root + entry.path).lexically_normal());
  }
  return paths;
}

std::vector<Supply> findSupplies(const std::string& root, const RootState& state, const ClassIndexCache& classIndexes,
                                 const std::string& subject) {
  namespace fs = std::filesystem;
  std::vector<Supply> supplies = ownersOf(state, fs::path(subject).lexically_normal());
  std::error_code ignored;
  if (supplies.empty()) supplies = ownersOf(state, fs::relative(fs::absolute(subject, ignored), root, ignored));
  if (supplies.empty()) supplies = suppliersOf(root, state, classIndexes, subject);
  if (supplies.empty()) throw RefusalError("No installed package has a file or class " + inQuotes(subject) + ".");
  return supplies;
}

}  // namespace farsolve
