#include "archive/root/transaction.hpp"

#include <fmt/format.h>
#include <sys/stat.h>
#include <unistd.h>

#include "archive/formats/package_file.hpp"
#include "archive/root/file_changes.hpp"
#include "archive/root/layout.hpp"
#include "archive/root/lock.hpp"
#include "archive/root/tree.hpp"
#include "resolver/model/parallel.hpp"

namespace farsolve {
namespace {

constexpr std::size_t packagesWorthThreads = 16;

void makeStagingFolders(const std::string& root, const FileChanges& files) {
  std::set<std::string> folders{layout::archives, layout::staging, layout::arriving, layout::leaving};
  const auto makeRoomFor = [&](const char* area, std::string_view path) {
    forEachFolderAbove(path, [&](std::string_view folder) { folders.insert(fmt::format("{}{}/", area, folder)); });
  };
  for (const auto& [path, package] : files.arriving) makeRoomFor(layout::arriving, path);
  for (const std::string_view path : files.changed) makeRoomFor(layout::changed, path);
  if (!files.changed.empty()) folders.insert({layout::changed, layout::saved});

  for (const std::string& folder : folders) {
    const std::string path = root + folder.substr(0, folder.size() - 1);
    if (mkdir(path.c_str(), 0777) != 0 && errno != EEXIST) throwSystemError(path, "create the folder");
  }
}

void stagePackage(const std::string& root, std::size_t position, Change& change, const FileChanges& files) {
  const Description& package = change.incoming.at(position);
  const PackageFile archive = packageFileOf(package);
  InstalledPackage& record = change.next.packages[position];
  record.digest = archive.digest;
  record.extension = archive.extension;
  const std::string kept = root + record.archive();
  unlink(kept.c_str());  // the state does not name it, so nothing vouches for its bytes
  writeNewFile(kept, archive.bytes);
  unpack(package, archive, [&](const std::string& path, std::string_view bytes) {
    const auto file = files.arriving.find(path);
    if (file != files.arriving.end() && file->second == position) writeNewFile(root + layout::arriving + path, bytes);
  });
}

void stage(const std::string& root, Change& change, const FileChanges& files, const Reporter& reporter) {
  makeStagingFolders(root, files);
  std::vector<std::size_t> positions;
  positions.reserve(change.incoming.size());
  for (const auto& [position, package] : change.incoming) positions.push_back(position);
  std::size_t done = 0;
  forEachInParallel(positions.size(), positions.size() < packagesWorthThreads ? 1 : 0, [&](std::size_t job) {
    stagePackage(root, positions[job], change, files);
    reporter.advance("Installing packages", done, positions.size());
  });
  writeNewFile(root + layout::nextState, formatState(change.next));
}

/// The outcome is settled by now, so trouble here is only worth a warning.
void tidyUp(const std::string& root, const Reporter& reporter) {
  try {
    recover(root, reporter);
  } catch (const Error& error) {
    reporter.warn(fmt::format("the next command will tidy up the root: {}", error.what()));
  }
}

}  // namespace

RootState transact(const std::string& root, const RootState& current, Change change, const Reporter& reporter) {
  const WriteLock lock(root, reporter);
  recover(root, reporter);
  if (readState(root + layout::state) != current) {
    throw StalePlanError({root}, "another farsolve has changed the root since this plan was made");
  }
  change.next.generation = current.generation + 1;
  const FileChanges files = planFileChanges(root, current, change);
  try {
    stage(root, change, files, reporter);
    commit(root, {change.next.generation, files.moves});
  } catch (...) {
    tidyUp(root, reporter);
    throw;
  }
  tidyUp(root, reporter);
  for (const std::string_view path : files.changed) {
    reporter.warn(fmt::format("{0} had been changed; that copy is now {1}{2}/{0}", path, root, files.savedFolder));
  }
  return std::move(change.next);
}

RootState openRoot(const std::string& root, const Reporter& reporter) {
  if (entryAt(root) == Entry::missing && entryAt(root.substr(0, root.size() - 1)) != Entry::missing) {
    throw InputError({root.substr(0, root.size() - 1)}, "a root must be a folder");
  }
  if (entryAt(root + layout::staging) != Entry::missing) {
    if (const Descriptor lock = tryWriteLock(root)) recover(root, reporter);
  }
  return readState(root + layout::state);
}

}  // namespace farsolve
