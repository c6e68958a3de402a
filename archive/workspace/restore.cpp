#include "archive/workspace/restore.hpp"

#include <fmt/format.h>

#include <farsolve/history.hpp>

#include "archive/formats/kept_file.hpp"
#include "archive/formats/package_file.hpp"
#include "archive/io/draft.hpp"
#include "archive/net/url.hpp"
#include "archive/root/audit.hpp"
#include "archive/root/history.hpp"
#include "archive/root/lock.hpp"
#include "archive/root/lock_file.hpp"
#include "archive/sources/source.hpp"
#include "archive/state/layout.hpp"
#include "archive/workspace/open_sources.hpp"
#include "resolver/model/text.hpp"

namespace farsolve {
namespace {

namespace fs = std::filesystem;

bool isDamaged(const fs::path& root) try {
  readState(root / layout::state);
  return false;
} catch (const NewerFormatError&) {
  throw;
} catch (const InputError&) {
  return true;
}

/// The history undoes steps from the state, so it is of no use without it.
std::string setRecordsAside(const std::string& root, const Reporter& reporter) {
  const WriteLock lock(root, reporter);
  std::string folder = fmt::format("{}{}damaged", root, layout::saved);
  while (entryAt(folder) != Entry::missing) folder += '~';
  makeFolders(folder);
  for (const char* name : {"transaction", "history", "checkpoints", "state"}) {
    const fs::path from = fs::path(root) / layout::home / name;
    if (rename(from.c_str(), (fs::path(folder) / name).c_str()) != 0 && errno != ENOENT) throwSystemError(from, "move");
  }
  return folder;
}

/// Where the relative paths of a lock file start: beside the file itself, not beside a link to it.
fs::path folderOfLock(const fs::path& file) {
  std::error_code error;
  return fs::is_regular_file(file, error) || !fs::exists(file, error)
             ? fs::weakly_canonical(fs::absolute(file), error).parent_path()
             : "";
}

void rebase(RootState& state, const fs::path& from, const fs::path& to) {
  for (Source& source : state.sources) source.location = rebased(source.location, from, to);
  for (std::string& system : state.systems) system = rebased(system, from, to);
}

std::string lockTextIn(const WorkspaceOptions& options, const fs::path& folder) {
  const WorkspaceCore core(options);
  core.requireRoot();
  LockFile lock{core.view().state(), options.sources};
  rebase(lock.state, core.root(), folder);
  for (std::string& location : lock.given) location = rebased(location, "", folder);
  return formatLockFile(lock);
}

/// The sources of the command line, then those of the lock file that exist on this machine. Version 1 of the file has
/// its relative paths from the folder where it was written, which may be this one.
std::vector<Source> sourcesFor(const LockFile& lock, const fs::path& folder, const WorkspaceOptions& options) {
  std::vector<Source> named = anchoredAt(folder, sourcesAt(lock.given));
  for (Source& source : anchoredAt("", sourcesAt(lock.given))) appendOnce(named, std::move(source));
  std::ranges::move(anchoredAt(folder, lock.state.sources), std::back_inserter(named));
  std::vector<Source> sources = sourcesAt(options.sources);
  for (Source& source : named) {
    const std::string place = Location::parse(source.location).place;
    std::error_code ignored;
    source.name.clear();  // a saved index may be older than the lock
    if (hasScheme(place) || fs::exists(place, ignored)) sources.push_back(std::move(source));
  }
  return sources;
}

/// Finds the very archive of each package of a lock file.
class Gatherer {
 public:
  Gatherer(const WorkspaceCore& core, const std::string& root, const RootState& wanted)
      : core_(core), wanted_(wanted.packages) {
    Tree tree(root);
    for (std::size_t at = 0; at < wanted_.size(); ++at) {
      const InstalledPackage& package = wanted_[at];
      if (!tree.holds(package.archive(), package.digest)) {
        missing_.push_back(at);
      } else {
        found[at] = formatNamed(package.format).describedByRecord ? package.description(root)
                                                                  : readOnePackage(root + package.archive());
      }
    }
  }

  [[nodiscard]] const std::vector<std::size_t>& missing() const { return missing_; }

  /// Each source is asked apart, since an earlier one may have other bytes under the same name and version.
  void askEach(const std::vector<Source>& sources) {
    std::optional<EnvironmentError> trouble;
    for (const Source& source : sources) {
      try {
        if (!missing_.empty()) ask({source});
      } catch (const EnvironmentError& error) {
        core_.reporter().warn(error.what());
        trouble = error;
      } catch (const InputError& error) {
        core_.reporter().warn(error.what());
      }
    }
    if (!missing_.empty() && sources.size() > 1 && !trouble) ask(sources);  // a POM's parent may be in another source
    if (missing_.empty()) return;
    if (trouble) throw EnvironmentError(*trouble);
    const std::string more = missing_.size() == 1 ? "" : fmt::format(" ({} packages are missing)", missing_.size());
    const auto other = otherBytes_.find(missing_.front());
    throw RefusalError(fmt::format("Cannot restore {}: {}{}.", wanted_[missing_.front()].label(),
                                   other == otherBytes_.end()
                                       ? "no source has it"
                                       : other->second + " has other bytes than the lock file's checksum",
                                   more));
  }

  std::map<std::size_t, Description> found;

 private:
  void ask(const std::vector<Source>& sources) {
    std::vector<InstalledPackage> asked;
    asked.reserve(missing_.size());
    for (const std::size_t at : missing_) asked.push_back(wanted_[at]);
    auto offers =
        openSources(sources, core_.indexer(), core_.fetcher(), core_.reporter())->obtain(asked, core_.fetcher());
    auto offer = offers.begin();
    for (const std::size_t at : std::exchange(missing_, {})) {
      std::optional<Description>& package = *offer++;
      if (package && packageFileOf(*package).digest == wanted_[at].digest) {
        found[at] = std::move(*package);
        continue;
      }
      if (package) otherBytes_.emplace(at, package->location);
      missing_.push_back(at);
    }
  }

  const WorkspaceCore& core_;
  const std::vector<InstalledPackage>& wanted_;
  std::vector<std::size_t> missing_;
  std::map<std::size_t, std::string> otherBytes_;
};

/// Gives each record its files, and makes sure that the lock file is true to the archives and whole.
void complete(Change& change, const WorkspaceCore& core, const std::string& lockFile) {
  std::vector<Description> packages;
  for (const auto& [at, package] : change.incoming) {
    InstalledPackage& record = change.next.packages[at];
    if (package.name != record.name || package.version != record.version || package.format != record.format) {
      throw InputError({lockFile}, fmt::format("the checksum of {} is that of {} {}", record.label(), package.name,
                                               package.version));
    }
    record.files = package.files;
    packages.push_back(package);
    packages.back().digest = record.digest;
  }
  const std::vector<std::string> faults = core.faultsOf(change.next, std::move(packages));
  if (!faults.empty()) throw RefusalError(fmt::format("Cannot restore {}: {}.", lockFile, faults.front()));
}

/// The review comes before any download, and a restore without one is checked in full beforehand.
std::optional<Change> prepare(const WorkspaceCore& core, const std::string& root, const WorkspaceOptions& options,
                              const std::string& lockFile, const Review& review) {
  LockFile lock = readLockFile(readFile(lockFile, limits::index), lockFile);
  const RootState& current = core.view().state();
  const std::vector<Source> sources = sourcesFor(lock, folderOfLock(lockFile), options);
  rebase(lock.state, folderOfLock(lockFile), root);
  Plan plan{stepsBetween(current, lock.state)};
  for (const std::string& fault : fileFaults(root, current)) plan.warnings.push_back(fault + ".");
  Gatherer gatherer(core, root, lock.state);
  const auto isRemote = [](const Source& source) { return source.location.find("://") != std::string::npos; };
  const bool mayDownload = !gatherer.missing().empty() && std::ranges::any_of(sources, isRemote);
  if (mayDownload) {
    plan.warnings.push_back(
        fmt::format("{} of the archives are not at hand, and were not checked.", gatherer.missing().size()));
    plan.downloads.unchecked = {plan.warnings.back()};
    if (!review(plan)) return std::nullopt;
  }
  gatherer.askEach(sources);
  Change change{lock.state, std::move(gatherer.found), Change::Existing::checked};
  change.next.generation = current.generation;
  complete(change, core, lockFile);
  if (!mayDownload && !review(plan)) return std::nullopt;
  if (change.next == current && fileFaults(root, current).empty()) return std::nullopt;
  return change;
}

}  // namespace

void mend(WorkspaceCore& core, std::span<const std::size_t> positions) {
  RootState wanted;
  for (const std::size_t at : positions) wanted.packages.push_back(core.view().state().packages[at]);
  Gatherer gatherer(core, core.root(), wanted);
  gatherer.askEach(core.sourceSet().sources());
  Change change{.next = core.view().state(), .existing = Change::Existing::checked};
  for (auto& [at, package] : gatherer.found) change.incoming[positions[at]] = std::move(package);
  core.commit(std::move(change));
}

std::string lockText(const WorkspaceOptions& options) { return lockTextIn(options, ""); }

void writeLockFile(const WorkspaceOptions& options, const fs::path& file) {
  writeFileDurably(file, lockTextIn(options, folderOfLock(file)));
}

void restore(const WorkspaceOptions& options, const fs::path& lockFile, const Review& review) {
  if (!isDamaged(options.root)) {
    WorkspaceCore core(options);
    if (std::optional<Change> change = prepare(core, core.root(), options, lockFile, review))
      core.commit(std::move(*change));
    return;
  }
  WorkspaceOptions rootless = options;
  rootless.root.clear();
  const WorkspaceCore scout(rootless);
  const std::string root = fs::absolute(options.root) / "";
  std::optional<Change> change = prepare(scout, root, options, lockFile, review);
  if (!change) return;
  scout.reporter().warn("the root's state was damaged; it and the history are now in " +
                        setRecordsAside(root, scout.reporter()));
  change->existing = Change::Existing::displaced;
  WorkspaceCore(options).commit(std::move(*change));
}

}  // namespace farsolve
