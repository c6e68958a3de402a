#include "archive/workspace/sync_cache.hpp"

#include <fmt/format.h>

#include "archive/io/cache_folder.hpp"
#include "archive/io/digest.hpp"
#include "archive/io/files.hpp"
#include "archive/io/records.hpp"
#include "archive/platform/jdk.hpp"
#include "archive/state/layout.hpp"
#include "archive/workspace/locked_plan.hpp"
#include "resolver/model/options.hpp"

// The name of a file stands for what is asked. It holds a digest of the root, the lock file and the local Java, the
// fingerprint of each on-demand source, the checksum of the index if that was opened, and the warnings.
namespace farsolve {
namespace {

constexpr RecordFormat syncCacheFormat{"farsolve-sync-cache", 1};
constexpr std::string_view syncCacheExtension = ".sync";

/// Whether the answer can rest on something that is not watched: compiled classes, a package that is named by its path,
/// a platform other than the local Java, a run file's includes, or a choice that no flag stands for.
bool hasUnwatchedInputs(const WorkspaceCore& core, const Surroundings& around, const Policy& policy) {
  const auto isPath = [](const std::string& spec) {
    std::error_code ignored;
    return std::filesystem::exists(spec, ignored);
  };
  return asksForLinkage(policy) || policy.refresh || policy.chooseProvider || !policy.overrides.empty() ||
         !policy.locked.empty() || !policy.refetch.empty() || !around.platform->isLocalJava() ||
         !core.view().state().systems.empty() ||
         (around.project && (around.project->specs.empty() || std::ranges::any_of(around.project->specs, isPath)));
}

std::string questionOf(const WorkspaceCore& core, const Surroundings& around, const SyncOptions& options,
                       const Policy& policy) {
  RecordWriter question(syncCacheFormat);
  question.add({programIdentity(), std::filesystem::current_path().native(), core.root(), options.project,
                std::filesystem::weakly_canonical(options.project).native(), options.locked ? "locked" : "",
                core.fetcher().isOffline() ? "offline" : ""});
  for (const auto& [flag, value] : allSettings(policy)) question.add({flag, value});
  for (const std::string& spec : around.project ? around.project->specs : std::span<const std::string>())
    question.add({"spec", spec});
  // These are also among all the sources, but only they are written into the lock file.
  for (const Source& source : around.project ? around.project->sources : std::span<const Source>())
    question.add({"named", source.location});
  // The key and the filters of a saved source are in the root's state, which `inputs` covers.
  for (const Source& source : around.sourceSet->sources()) question.add({"source", source.location});
  for (const auto& [module, version] : around.platform->modules()) question.add({"module", module, version});
  return digestOf(std::move(question).finish());
}

}  // namespace

SyncCache::SyncCache(const WorkspaceCore& core, const SyncOptions& options) : core_(core), options_(options) {
  Policy policy = options.policy;
  if (around().project) around().project->adjust(policy);
  if (options.upgrade || core.cacheFolder().empty() || hasUnwatchedInputs(core, around(), policy)) return;
  try {
    inputs_ = inputs();
    file_ = core.cacheFolder() / "sync" / questionOf(core, around(), options, policy).substr(0, 32);
    file_ += syncCacheExtension;
  } catch (const std::exception&) {
    // The sync itself says what is wrong.
  }
}

std::string SyncCache::inputs() const {
  std::string inputs = digestOf(readFileIfPresent(core_.root() + layout::state).value_or("")) +
                       digestOf(readFileIfPresent(lockFileOf(options_.project)).value_or(""));
  if (const std::optional<Jdk> jdk = findJdk())
    inputs += fmt::format(" {} {}", stampFile(jdk->release).stamp, stampFile(jdk->image).stamp);
  return inputs;
}

std::optional<Plan> SyncCache::recall() const {
  if (file_.empty()) return std::nullopt;
  Plan plan;
  std::optional<std::uint64_t> index;
  try {
    const std::string text = readSealed(file_);
    RecordReader record(syncCacheFormat, file_, text);
    if (!record.next() || !record.is("inputs", 1) || record.text(1) != inputs_) return std::nullopt;
    for (const auto& source : around().sourceSet->onDemand()) {
      if (!source->fingerprintHolds(record)) return std::nullopt;
    }
    while (record.next()) {
      if (record.is("index", 1)) index = record.number(1);
      if (record.is("warning", 1)) plan.warnings.push_back(record.text(1));
    }
  } catch (const Error&) {
    return std::nullopt;
  }
  if (index && index != around().sourceSet->checksum()) return std::nullopt;
  core_.reporter().detail([] { return "nothing has changed since the last sync"; });
  return plan;
}

// Nothing is kept after a warning to the reporter, which `recall` could not repeat, or if another process has changed
// the root since this workspace read it.
void SyncCache::keep(const Plan& plan) const try {
  if (file_.empty() || core_.reporter().hasWarned() || inputs() != inputs_ ||
      readState(core_.root() + layout::state) != core_.view().state())
    return;
  RecordWriter writer(syncCacheFormat);
  writer.add({"inputs", inputs_});
  for (const auto& source : around().sourceSet->onDemand()) {
    if (!source->writeFingerprint(writer)) return;
  }
  if (around().sourceSet->isIndexed()) writer.add({"index", std::to_string(around().sourceSet->checksum())});
  for (const std::string& warning : plan.warnings) writer.add({"warning", warning});
  writeSealed(file_, std::move(writer).finish());
} catch (const Error&) {
  // The next sync resolves again.
}

}  // namespace farsolve
