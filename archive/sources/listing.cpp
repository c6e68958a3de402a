#include "archive/sources/listing.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/stat.h>
#include <xxhash.h>

#include <algorithm>
#include <array>
#include <chrono>
#include <farsolve/error.hpp>
#include <set>

#include "archive/formats/cspec.hpp"
#include "archive/formats/kept_file.hpp"
#include "archive/formats/package_file.hpp"
#include "archive/io/folder.hpp"
#include "archive/state/layout.hpp"
#include "archive/state/state.hpp"
#include "resolver/model/parallel.hpp"

namespace farsolve {
namespace {

using namespace std::chrono_literals;
using Clock = std::chrono::system_clock;

constexpr std::size_t filesPerBatch = 1024;

// Two writes within one tick of the file system's clock leave the same times. Some count in units of two seconds.
// A time that lies ahead of ours comes from another clock, as on a network drive.
bool isSettled(const timespec& changed, Clock::time_point since) {
  const Clock::duration time = std::chrono::seconds(changed.tv_sec) + std::chrono::nanoseconds(changed.tv_nsec);
  const Clock::duration tick = changed.tv_nsec == 0 ? 2500ms : 25ms;
  return time < since.time_since_epoch() - tick || time > Clock::now().time_since_epoch() + tick;
}

/// Returns false for what is no regular file, such as a pipe, which would block its reader.
bool stampAt(int folder, const char* name, Clock::time_point since, SourceFile& file) {
  struct stat status {};
  const bool found = fstatat(folder, name, &status, 0) == 0;
  const std::array<std::int64_t, 6> facts{status.st_size,         status.st_mtim.tv_sec,
                                          status.st_mtim.tv_nsec, status.st_ctim.tv_sec,
                                          status.st_ctim.tv_nsec, static_cast<std::int64_t>(status.st_ino)};
  file.stamp = XXH3_64bits_withSeed(file.path.data(), file.path.size(), XXH3_64bits(facts.data(), sizeof facts));
  file.settled = isSettled(status.st_ctim, since);
  file.exists = found;
  return !found || S_ISREG(status.st_mode);
}

bool isFolder(const FolderReader& parent, const dirent& entry) {
  if (entry.d_type != DT_LNK && entry.d_type != DT_UNKNOWN) return entry.d_type == DT_DIR;
  struct stat status {};
  return fstatat(parent.descriptor(), entry.d_name, &status, 0) == 0 && S_ISDIR(status.st_mode);
}

/// Builds keep copies of a project's manifest in such folders.
bool isPartOfBuild(std::string_view folder) {
  return std::ranges::any_of(std::array{"/bin/", "/classes/", "/test-classes/", "/main/resources/", "/test/resources/"},
                             [&](std::string_view name) { return folder.ends_with(name); });
}

/// Finds the package files below a folder. Hidden entries are skipped; links are followed, each folder once.
class Walker {
 public:
  explicit Walker(Listing& listing) : listing_(listing) {}

  /// `prefix` ends with a slash.
  void walk(const std::string& prefix) {
    FolderReader folder(prefix);
    if (!folder) return reportUnopened(prefix);
    struct stat status {};
    if (fstat(folder.descriptor(), &status) == 0 && !seen_.emplace(status.st_dev, status.st_ino).second) return;

    std::set<std::string> subfolders;
    const std::size_t first = listing_.files.size();
    bool mayGenerate = false;
    bool hasCspec = false;
    while (const dirent* entry = folder.next()) {
      if (entry->d_name[0] == '.') continue;
      const std::string_view name = entry->d_name;
      mayGenerate = mayGenerate || name == "META-INF" || isComponentDescriptor(name);
      hasCspec = hasCspec || isCspecName(name);
      if (isFolder(folder, *entry)) {
        subfolders.insert(prefix + entry->d_name + '/');
      } else if (isPackageFileName(entry->d_name)) {
        listing_.files.push_back({prefix + entry->d_name});
      }
    }
    if (mayGenerate && !hasCspec && !isPartOfBuild(prefix)) {
      if (std::string file = generatingDescriptorIn(prefix); !file.empty()) listing_.files.push_back({std::move(file)});
    }
    stampFrom(first, folder, prefix.size());
    for (const std::string& subfolder : subfolders) walk(subfolder);
  }

 private:
  void reportUnopened(const std::string& folder) {
    const std::string cause = "cannot list the folder: " + std::generic_category().message(errno);
    if (seen_.empty()) throw InputError({folder}, cause);
    listing_.warnings.push_back(fmt::format("skipped {}: {}", folder, cause));
  }

  void stampFrom(std::size_t first, const FolderReader& folder, std::size_t prefixLength) {
    std::vector<SourceFile>& files = listing_.files;
    forEachInParallel((files.size() - first + filesPerBatch - 1) / filesPerBatch, 0, [&](std::size_t batch) {
      const std::size_t start = first + batch * filesPerBatch;
      for (SourceFile& file : std::span(files).subspan(start, std::min(filesPerBatch, files.size() - start))) {
        if (!stampAt(folder.descriptor(), file.path.c_str() + prefixLength, now_, file)) file.path.clear();
      }
    });
    const auto isIrregular = [](const SourceFile& file) { return file.path.empty(); };
    files.erase(std::remove_if(files.begin() + static_cast<std::ptrdiff_t>(first), files.end(), isIrregular),
                files.end());
  }

  Listing& listing_;
  Clock::time_point now_ = Clock::now();
  std::set<std::pair<dev_t, ino_t>> seen_;
};

// A folder can be a root and hold loose package files too, as after `--root . --repo .`. Both count.
void addKeptArchives(const std::string& prefix, Listing& listing) {
  const RootState state = readState(prefix + layout::state);
  if (state.packages.empty()) return;
  const PathSet owned = ownedPaths(state);
  std::erase_if(listing.files, [&](const SourceFile& file) { return owned.contains(file.path.substr(prefix.size())); });
  for (const InstalledPackage& package : state.packages) {
    const PackageFormat& format = formatNamed(package.format);
    if (format.readOnDemand) continue;
    if (format.describedByRecord)
      listing.recorded.emplace(prefix + package.archive(), withRecordedRelations(package.description(prefix)));
    listing.files.push_back(stampFile(prefix + package.archive()));
  }
}

/// Where a folder is the package, a change to any file there must change the stamp of its description.
void stampParts(SourceFile& descriptor) {
  try {
    for (const std::string& path : partsOfPackage(descriptor.path)) {
      const SourceFile part = stampFile(path);
      descriptor.stamp += part.stamp;
      descriptor.settled = descriptor.settled && part.settled;
    }
  } catch (const InputError&) {
    descriptor.settled = false;  // reading it reports the cause
  }
}

/// An extension is read with its component.
void listComponents(Listing& listing) {
  std::erase_if(listing.files, [&](SourceFile& file) {
    if (const std::string extended = isCspexName(file.path) ? extendedBy(file.path) : ""; !extended.empty()) {
      if (!listing.isOneFile) return true;
      file = stampFile(extended);
    }
    stampParts(file);
    return false;
  });
}

}  // namespace

SourceFile stampFile(std::string path, Clock::time_point since) {
  SourceFile file{std::move(path)};
  stampAt(AT_FDCWD, file.path.c_str(), since, file);
  return file;
}

Listing listSource(const std::string& source) {
  std::error_code error;
  const auto status = std::filesystem::status(source, error);
  if (status.type() == std::filesystem::file_type::not_found) throw InputError({source}, "no such source");
  if (error) throw InputError({source}, "cannot open the source: " + error.message());

  // Locations keep the user's spelling of the source, so each spelling has its own cache file.
  Listing listing{fmt::format("source\n{}\n{}", std::filesystem::absolute(source).native(), source)};
  if (is_directory(status)) {
    const std::string prefix = source.ends_with('/') ? source : source + '/';
    Walker(listing).walk(prefix);
    addKeptArchives(prefix, listing);
  } else if (is_regular_file(status)) {
    listing.files.push_back(stampFile(source));
    listing.isOneFile = true;
  } else {
    throw InputError({source}, "a source must be a folder or a regular file");
  }
  listComponents(listing);
  return listing;
}

}  // namespace farsolve
