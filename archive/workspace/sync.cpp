#include "archive/workspace/sync.hpp"

#include <fmt/format.h>

#include "archive/formats/kept_file.hpp"
#include "archive/io/draft.hpp"
#include "archive/root/history.hpp"
#include "archive/workspace/locked_plan.hpp"
#include "archive/workspace/sync_cache.hpp"
#include "resolver/catalog/wording.hpp"
#include "resolver/model/range.hpp"
#include "resolver/model/text.hpp"

// The project is planned for an empty root, so that the result is the same on every machine. The root is then moved to
// that state in one transaction.
namespace farsolve {
namespace {

/// A hold is the root's own matter, which no project overrules.
void keepHolds(RootState& next, const RootState& current) {
  for (const InstalledPackage& held : current.packages) {
    if (!held.held) continue;
    const auto heir = std::ranges::find_if(next.packages, [&](const InstalledPackage& each) {
      return each.name == held.name &&
             (each.version == held.version ||
              (!held.within.empty() && Range::parse(held.within).admits(each.order, each.version)));
    });
    if (heir == next.packages.end()) {
      throw RefusalError(fmt::format("Cannot sync: {} is held, and the project does without it; see `farsolve unhold`.",
                                     held.label()));
    }
    heir->held = true;
    heir->within = held.within;
  }
}

/// Packages that the root has already are not incoming. Where it takes a download to tell a checksum, it is
/// taken to be the locked one, else the root's, and else stays empty.
Change changeTo(const WorkspaceCore& core, const Plan& plan, const std::optional<LockFile>& lock) {
  const RootState& current = core.view().state();
  const RootView empty("", {.generation = current.generation, .defaults = current.defaults, .sources = current.sources},
                       core.reporter());
  Change change = empty.changeFor(*plan.resolution);
  for (std::size_t at = 0; at < change.next.packages.size(); ++at) {
    InstalledPackage& record = change.next.packages[at];
    const Description& package = change.incoming.at(at);
    const bool isMade = formatNamed(package.format).archiveIsMade && plan.downloads.packages == 0;
    record.digest = isMade ? packageFileOf(package).digest : package.digest;
    record.extension = extensionOf(package);
    const InstalledPackage* present = core.view().find(record.name, record.version);
    const InstalledPackage* locked = lock ? findRecord(lock->state, record.name, record.version) : nullptr;
    for (const InstalledPackage* known : {locked, present}) {
      if (known != nullptr && record.digest.empty()) record.digest = known->digest;
    }
    if (present != nullptr && present->digest == record.digest && present->files == record.files) {
      record.extension = present->extension;
      change.incoming.erase(at);
    }
  }
  keepHolds(change.next, current);
  return change;
}

bool hasOtherBytes(const InstalledPackage& package, const InstalledPackage& locked) {
  return !package.digest.empty() && locked.digest != package.digest;
}

/// Such as `add Db 1.0`.
std::vector<std::string> differences(const RootState& locked, const RootState& next) {
  std::vector<std::string> found;
  for (const InstalledPackage& package : next.packages) {
    const InstalledPackage* old = findRecord(locked, package.name, package.version);
    if (old == nullptr) {
      found.push_back("add " + package.label());
    } else if (hasOtherBytes(package, *old)) {
      found.push_back("change the checksum of " + package.label());
    } else if (old->askedFor != package.askedFor) {
      found.push_back(fmt::format("mark {} as {}", package.label(), package.askedFor ? "asked for" : "a dependency"));
    }
  }
  for (const InstalledPackage& package : locked.packages) {
    if (findRecord(next, package.name, package.version) == nullptr) found.push_back("drop " + package.label());
  }
  return found;
}

/// With nothing of this machine or this root in it. A file that says the same stays as its owner has saved it.
void writeLock(const WorkspaceCore& core, const std::string& project, const std::optional<LockFile>& present) {
  const std::filesystem::path file = lockFileOf(project);
  LockFile lock = lockOf({.packages = core.view().state().packages, .platform = core.view().state().platform});
  for (InstalledPackage& package : lock.state.packages) {
    package.held = false;
    package.within.clear();
  }
  if (const std::optional<Project>& read = core.surroundingsOf({&project, 1}).project) {
    for (const Source& source : read->sources) lock.given.push_back(rebased(source.location, "", file.parent_path()));
  }
  if (present != lock) writeFileDurably(file, formatLockFile(lock));
}

class Synchroniser {
 public:
  Synchroniser(WorkspaceCore& core, const SyncOptions& options, const SyncCache& cache)
      : core_(core), options_(options), cache_(cache), lock_(readLockOf(options.project)) {
    if (options.locked && !lock_) {
      throw RefusalError(
          fmt::format("Cannot sync with --locked: there is no {}.", lockFileOf(options.project).native()));
    }
  }

  Verdict run(const Review& review) && {
    Policy policy = options_.policy;
    policy.refresh = policy.refresh || options_.upgrade;
    auto [request, verdict] = options_.upgrade ? resolveLocked(core_, options_.project, policy, std::nullopt)
                                               : resolveLocked(core_, options_.project, policy, lock_);
    std::optional<std::vector<Step>> accepted;
    for (;; verdict = planIn(core_, request)) {
      const auto* plan = std::get_if<Plan>(&verdict);
      Change change = plan != nullptr ? changeTo(core_, *plan, lock_) : Change();
      const bool isInOrder =
          plan != nullptr && change.incoming.empty() && change.next.packages == core_.view().state().packages;
      const Downloads downloads = plan == nullptr || isInOrder ? Downloads() : plan->downloads;
      if (downloads.packages > 0 && core_.reuseArchives(*plan->resolution)) continue;
      // Warnings and proofs take time, and a root that is in order needs neither.
      if (!request.explain && (plan == nullptr || !change.incoming.empty())) {
        request.explain = request.warnOfBreaks = true;
        continue;
      }
      if (plan == nullptr) return std::move(verdict);
      Plan shown{
          .steps = stepsBetween(core_.view().state(), change.next), .warnings = plan->warnings, .downloads = downloads};
      judgeLock(change.next, shown);
      if (accepted != shown.steps && !review(shown)) return shown;
      accepted = shown.steps;
      if (downloads.packages > 0) {
        core_.fetch(*plan->resolution);
        continue;
      }
      core_.commit(std::move(change), *plan->resolution);
      if (!options_.locked) writeLock(core_, options_.project, lock_);
      if (isInOrder) cache_.keep(shown);
      return shown;
    }
  }

 private:
  void judgeLock(const RootState& next, Plan& shown) const {
    if (!lock_) return;
    const std::vector<std::string> changes = differences(lock_->state, next);
    const std::string file = lockFileOf(options_.project);
    if (options_.locked && !changes.empty()) {
      throw RefusalError(fmt::format("Cannot sync with --locked: {} is out of date. Without the flag, sync would {}.",
                                     file, listOf(changes, 10)));
    }
    for (const InstalledPackage& package : next.packages) {
      const InstalledPackage* old = findRecord(lock_->state, package.name, package.version);
      if (old != nullptr && hasOtherBytes(package, *old))
        shown.warnings.push_back(fmt::format("This will change the checksum of {} in {}.", package.label(), file));
    }
  }

  WorkspaceCore& core_;
  const SyncOptions& options_;
  const SyncCache& cache_;
  std::optional<LockFile> lock_;
};

}  // namespace

Verdict syncIn(WorkspaceCore& core, const SyncOptions& options, const Review& review) {
  requireProject(core, options.project);
  const SyncCache cache(core, options);
  std::optional<Plan> idle = cache.recall();
  if (!idle) return Synchroniser(core, options, cache).run(review);
  review(*idle);
  return std::move(*idle);
}

}  // namespace farsolve
