#include "archive/root/transaction.hpp"

#include <fmt/format.h>
#include <sys/stat.h>
#include <unistd.h>

#include "archive/formats/kept_file.hpp"
#include "archive/io/digest.hpp"
#include "archive/root/file_changes.hpp"
#include "archive/root/history.hpp"
#include "archive/root/lock.hpp"
#include "archive/root/mounts.hpp"
#include "archive/root/tree.hpp"
#include "archive/state/layout.hpp"
#include "resolver/model/parallel.hpp"
#include "resolver/model/text.hpp"

namespace farsolve {
namespace {

constexpr std::size_t packagesWorthThreads = 16;

void makeStagingFolders(const std::string& root, const FileChanges& files) {
  std::set<std::string> folders{layout::archives, layout::history, layout::staging, layout::arriving, layout::leaving};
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

PackageFile keptArchive(const std::string& root, const InstalledPackage& package) {
  PackageFile archive{readFileIfPresent(root + package.archive()).value_or(""), package.digest, package.extension};
  if (digestOf(archive.bytes) == package.digest) return archive;
  throw RefusalError(
      fmt::format("The kept archive of {} is lost or damaged; `farsolve restore` can mend that.", package.label()));
}

std::string stagedArchive(std::size_t position) { return fmt::format("{}{}.archive", layout::staging, position); }

/// Returns whether it has staged an archive that the root lacks.
bool stagePackage(const std::string& root, std::size_t position, Change& change, const FileChanges& files) {
  InstalledPackage& record = change.next.packages[position];
  const auto incoming = change.incoming.find(position);
  const bool isNew = incoming != change.incoming.end();
  const Description package = isNew ? incoming->second : record.description(root);
  const PackageFile archive = isNew ? packageFileOf(package) : keptArchive(root, record);
  record.digest = archive.digest;
  record.extension = archive.extension;
  unpackInBlocks(package, archive, [&](const std::string& path, const Content& content) {
    const auto file = files.arriving.find(path);
    if (file == files.arriving.end() || file->second != position) return content.forEachBlock([](std::string_view) {});
    const std::string draft = root + layout::arriving + path;
    Descriptor descriptor = createFile(draft, isProgram(record.format, path) ? 0777 : 0666);
    content.forEachBlock([&](std::string_view block) { writeAll(descriptor, draft, block); });
    closeWritten(std::move(descriptor), draft);
  });
  if (!isNew || Tree(root).holds(record.archive(), record.digest)) return false;
  writeNewFile(root + stagedArchive(position), archive.bytes);
  return true;
}

/// Returns the moves that put what belongs to farsolve itself into place.
std::vector<Move> stage(const std::string& root, const RootState& current, Change& change, const FileChanges& files,
                        const Reporter& reporter) {
  makeStagingFolders(root, files);
  std::vector<std::size_t> positions;
  for (const auto& [position, package] : change.incoming) positions.push_back(position);
  for (const auto& [path, position] : files.arriving) positions.push_back(position);
  sortUnique(positions);
  std::vector<std::uint8_t> staged(positions.size());
  std::size_t done = 0;
  forEachInParallel(positions.size(), positions.size() < packagesWorthThreads ? 1 : 0, [&](std::size_t job) {
    staged[job] = stagePackage(root, positions[job], change, files) ? 1 : 0;
    reporter.advance("Installing packages", done, positions.size());
  });
  writeNewFile(root + layout::nextState, formatState(change.next));
  writeNewFile(root + layout::nextEntry, formatEntry(entryFor(current, change.next, change.command)));

  std::map<std::string, std::string> places{
      {layout::history + std::to_string(change.next.generation), layout::nextEntry}};
  for (std::size_t job = 0; job < positions.size(); ++job) {
    if (staged[job] != 0) places.emplace(change.next.packages[positions[job]].archive(), stagedArchive(positions[job]));
  }
  std::vector<Move> moves;
  for (const auto& [place, draft] : places) {
    if (entryAt(root + place) != Entry::missing) moves.push_back({place, draft + ".old"});
    moves.push_back({draft, place});
  }
  return moves;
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
    std::vector<Move> moves = stage(root, current, change, files, reporter);
    moves.insert(moves.end(), files.moves.begin(), files.moves.end());
    stageOnOtherMounts(root, moves);
    commit(root, {change.next.generation, std::move(moves)});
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
  // In this order, since another writer may create the folder between the two tests.
  if (entryAt(root.substr(0, root.size() - 1)) != Entry::missing && entryAt(root) == Entry::missing) {
    throw InputError({root.substr(0, root.size() - 1)}, "a root must be a folder");
  }
  if (entryAt(root + layout::staging) != Entry::missing) {
    if (const Descriptor lock = tryWriteLock(root)) recover(root, reporter);
  }
  return readState(root + layout::state);
}

}  // namespace farsolve
