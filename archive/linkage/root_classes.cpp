#include "archive/linkage/root_classes.hpp"

#include "adl/osgi/spaces.hpp"
#include "adl/text/decode.hpp"
#include "archive/formats/plain_jar.hpp"
#include "archive/io/files.hpp"
#include "resolver/model/text.hpp"

namespace farsolve {
namespace {

constexpr std::string_view classSuffix = ".class";

/// A jar, or a folder that ends with a slash, below the root.
struct PathEntry {
  std::string path;
  std::string digest;  ///< of a jar
  std::vector<const InstalledPackage*> owners;

  [[nodiscard]] bool isBundle() const { return owners.front()->format == osgi::formatName; }
};

const jvm::Harvest& harvestAt(const Harvests& harvests, const std::string& file, std::string_view digest) {
  return harvests.of(digest, file, [&] { return readFile(file); });
}

/// The folder in which a loader would find this class file, or nothing if it lies in the wrong place.
std::string folderOf(std::string_view path, const jvm::Harvest& classes) {
  path.remove_suffix(classSuffix.size());
  for (std::size_t slash = 0; (slash = path.find('/', slash)) != std::string_view::npos;) {
    if (classes.find(path.substr(++slash)) != nullptr) return std::string(path.substr(0, slash));
  }
  return {};
}

std::vector<PathEntry> entriesOf(const std::string& root, const RootState& state, const Harvests& harvests) {
  std::vector<const InstalledPackage*> packages;
  packages.reserve(state.packages.size());
  for (const InstalledPackage& package : state.packages) packages.push_back(&package);
  std::ranges::stable_sort(packages, std::greater(), [](const InstalledPackage* package) {
    return std::tuple(package->format == plainJarFormat, package->format != osgi::formatName, package->arrival);
  });
  std::vector<PathEntry> entries;
  for (const InstalledPackage* package : packages) {
    for (const auto& [file, digest] : package->files) {
      std::string path = file.ends_with(".jar") ? file : "";
      if (file.ends_with(classSuffix))
        path = folderOf(file, harvestAt(harvests, root + package->archive(), package->digest));
      if (path.empty()) continue;
      auto entry = std::ranges::find(entries, path, &PathEntry::path);
      if (entry == entries.end()) entry = entries.insert(entry, {path, path == file ? digest : ""});
      appendOnce(entry->owners, package);
    }
  }
  return entries;
}

std::vector<Supply> ownersOf(const RootState& state, const std::string& path) {
  std::vector<Supply> owners;
  for (const InstalledPackage& package : state.packages) {
    if (std::ranges::count(package.files, path, &PackagedFile::path) != 0)
      owners.push_back({package.name, package.version, path});
  }
  return owners;
}

std::vector<Supply> suppliersOf(const std::string& root, const RootState& state, const Harvests& harvests,
                                std::string name) {
  if (name.ends_with(classSuffix)) name.resize(name.size() - classSuffix.size());
  std::ranges::replace(name, '.', '/');
  std::vector<Supply> supplies;
  for (const PathEntry& entry : entriesOf(root, state, harvests)) {
    const auto standing = entry.isBundle()   ? Supply::Standing::isolated
                          : supplies.empty() ? Supply::Standing::wins
                                             : Supply::Standing::shadowed;
    std::vector<Supply> found;
    if (entry.path.ends_with('/')) {
      found = ownersOf(state, (entry.path + name).append(classSuffix));
    } else if (harvestAt(harvests, root + entry.path, entry.digest).find(name) != nullptr) {
      found = ownersOf(state, entry.path);
    }
    for (Supply& supply : found) supplies.emplace_back(std::move(supply)).standing = standing;
  }
  return supplies;
}

}  // namespace

std::vector<std::string> rootClassPath(const std::string& root, const RootState& state, const Harvests& harvests,
                                       bool withBundles) {
  std::vector<std::string> paths;
  for (const PathEntry& entry : entriesOf(root, state, harvests)) {
    if (withBundles || !entry.isBundle()) paths.push_back(std::filesystem::path(root + entry.path).lexically_normal());
  }
  return paths;
}

std::vector<Supply> findSupplies(const std::string& root, const RootState& state, const Harvests& harvests,
                                 const std::string& subject) {
  namespace fs = std::filesystem;
  std::vector<Supply> supplies = ownersOf(state, fs::path(subject).lexically_normal());
  std::error_code ignored;
  if (supplies.empty()) supplies = ownersOf(state, fs::relative(fs::absolute(subject, ignored), root, ignored));
  if (supplies.empty()) supplies = suppliersOf(root, state, harvests, subject);
  if (supplies.empty()) throw RefusalError("No installed package has a file or class " + inQuotes(subject) + ".");
  return supplies;
}

}  // namespace farsolve
