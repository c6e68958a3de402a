#include "archive/maven/read_cache.hpp"

#include <fmt/format.h>
#include <unistd.h>
#include <xxhash.h>

#include "archive/io/cache_folder.hpp"
#include "archive/io/digest.hpp"
#include "archive/io/files.hpp"
#include "archive/io/records.hpp"
#include "archive/sources/index_cache.hpp"
#include "archive/sources/listing.hpp"
#include "resolver/model/parallel.hpp"
#include "resolver/model/text.hpp"

namespace farsolve {
namespace {

using Clock = std::chrono::system_clock;

/// The name of the file tells the program apart, so the version need never change.
constexpr RecordFormat readCacheFormat{"farsolve-maven-cache", 1};
constexpr std::string_view readCacheExtension = ".reading";

/// A listing of a whole repository would make every later run check all of it.
constexpr std::size_t mostPaths = 20'000;

std::string sealOf(std::string_view text) { return fmt::format("{:016x}\n", XXH3_64bits(text.data(), text.size())); }

std::string_view wordFor(bool flag) { return flag ? "1" : "0"; }

void addArtifact(RecordWriter& writer, const maven::Artifact& artifact, std::size_t place) {
  writer.add({"artifact", std::to_string(place), std::to_string(artifact.source), wordFor(artifact.isRelocated),
              wordFor(artifact.hasJar), wordFor(artifact.isPomPackaged), artifact.pomFile, artifact.caveat});
  for (const auto& [key, text] : artifact.about) writer.add({"about", key, text});
  for (const maven::EffectiveDependency& need : artifact.needs) {
    writer.add({"need", need.name, need.version, wordFor(need.scope == maven::DependencyScope::runtime),
                need.where.file == artifact.pomFile ? "" : need.where.file, std::to_string(need.where.line)});
    for (const std::string& exclusion : need.exclusions) writer.add({"exclusion", exclusion});
  }
}

void readIntoEntry(const RecordReader& record, const ReadCache::Key& key, ReadCache::Entry& entry) {
  const auto flag = [&](std::size_t field) { return record.choice(field, "0", "1"); };
  if (record.is("need", 5)) {
    maven::Artifact& artifact = entry.artifact.value();
    const std::string file = record.text(4);
    artifact.needs.push_back({.name = record.text(1),
                              .version = record.text(2),
                              .where = {file.empty() ? artifact.pomFile : file, record.number(5)},
                              .scope = flag(3) ? maven::DependencyScope::runtime : maven::DependencyScope::compile});
  } else if (record.is("exclusion", 1)) {
    entry.artifact.value().needs.back().exclusions.push_back(record.text(1));
  } else if (record.is("about", 2)) {
    entry.artifact.value().about[record.text(1)] = record.text(2);
  } else if (record.is("relocates", 1)) {
    entry.mayBeRelocated = flag(1);
  } else if (record.is("archive", 4)) {
    entry.archive = {record.text(1), record.text(2), "", record.text(3), record.text(4)};
  } else if (record.is("artifact", 7)) {
    entry.place = record.number(1);
    entry.artifact = {.name = key.first,
                      .version = key.second,
                      .isRelocated = flag(3),
                      .hasJar = flag(4),
                      .pomFile = record.text(6),
                      .source = static_cast<std::uint16_t>(record.number(2)),
                      .isPomPackaged = flag(5),
                      .caveat = record.text(7)};
  }
}

}  // namespace

ReadCache::ReadCache(const std::filesystem::path& folder, const std::string& identity, maven::Host host)
    : host_(std::move(host)), isUsable_(!folder.empty()) {
  if (folder.empty()) return;
  file_ = folder / (digestOf(programIdentity() + identity).substr(0, 32) + std::string(readCacheExtension));
  try {
    load();
  } catch (const Error&) {
    recalled_.clear();
  }
}

ReadCache::~ReadCache() {
  try {
    // What a batch has left, or a project has stopped needing, would be checked by every run for ever.
    if (hits_ * 2 < recalled_.size()) {
      unlink(file_.c_str());
    } else if (const std::optional<std::string> text = isUsable_ && !kept_.empty() ? format() : std::nullopt) {
      writeFileAtomically(file_, sealOf(*text) + *text);
      dropUnused(file_.parent_path(), readCacheExtension);
    }
  } catch (const std::exception&) {
    // The next run reads the repositories again.
  }
}

/// A digest, since the value of a variable may be a secret.
std::string ReadCache::answerTo(const std::string& question) const {
  if (question.starts_with('?')) return std::string(wordFor(host_.hasFile(question.substr(1))));
  const std::optional<std::string> value = host_.property(question.substr(1));
  return value ? digestOf(*value) : "";
}

bool ReadCache::holds(const std::vector<std::pair<std::string, std::uint64_t>>& stamps) const {
  std::atomic<bool> isSame = true;
  forEachInParallel(stamps.size(), stamps.size() < 200 ? 1 : 0, [&](std::size_t at) {
    if (isSame && stampFile(stamps[at].first, opened_).stamp != stamps[at].second) isSame = false;
  });
  return isSame;
}

void ReadCache::load() {
  const std::string bytes = readFileIfPresent(file_).value_or("");
  const std::string_view text = std::string_view(bytes).substr(bytes.find('\n') + 1);
  if (!bytes.starts_with(sealOf(text))) return;
  std::vector<std::pair<std::string, std::uint64_t>> stamps;
  std::set<std::string> questions;
  Clock::time_point expiry = expiry_;
  auto entry = recalled_.end();
  for (RecordReader record(readCacheFormat, file_, text); record.next();) {
    if (record.is("stamp", 2)) {
      stamps.emplace_back(record.text(1), record.number(2));
    } else if (record.is("expiry", 1)) {
      expiry = Clock::time_point(Clock::duration(record.number(1)));
      if (expiry <= opened_) return;
    } else if (record.is("fact", 2)) {
      if (answerTo(*questions.insert(record.text(1)).first) != record.text(2)) return;
    } else if (record.is("entry", 2)) {
      if (recalled_.empty() && !holds(stamps)) return;
      entry = recalled_.try_emplace(recalled_.end(), {record.text(1), record.text(2)});
    } else {
      readIntoEntry(record, entry->first, entry->second);
    }
  }
  expiry_ = expiry;
  questions_ = std::move(questions);
  recalledStamps_ = std::move(stamps);
}

/// Nothing if a file has changed since this run began, or so shortly before that a further change might not show.
std::optional<std::string> ReadCache::format() const {
  if (paths_.size() + recalledStamps_.size() > mostPaths || expiry_ <= Clock::now()) return std::nullopt;
  std::vector<SourceFile> files;
  for (const auto& [path, wasRead] : paths_) files.push_back({path});
  forEachInParallel(files.size(), files.size() < 200 ? 1 : 0,
                    [&](std::size_t at) { files[at] = stampFile(files[at].path, opened_); });
  RecordWriter writer(readCacheFormat);
  writer.add({"expiry", std::to_string(expiry_.time_since_epoch().count())});
  for (const std::string& question : questions_) writer.add({"fact", question, answerTo(question)});
  for (const auto& [path, stamp] : recalledStamps_) {
    if (!paths_.contains(path)) writer.add({"stamp", path, std::to_string(stamp)});
  }
  for (const SourceFile& file : files) {
    if (!file.settled || (!file.exists && paths_.at(file.path))) return std::nullopt;
    writer.add({"stamp", file.path, std::to_string(file.stamp)});
  }
  const auto add = [&](const Key& key, const Entry& entry) {
    writer.add({"entry", key.first, key.second});
    if (entry.mayBeRelocated) writer.add({"relocates", wordFor(*entry.mayBeRelocated)});
    if (entry.artifact) addArtifact(writer, *entry.artifact, entry.place);
    if (const std::optional<MavenArchive>& archive = entry.archive)
      writer.add({"archive", archive->location, archive->digest, archive->repository, archive->path});
  };
  for (const auto* entries : {&recalled_, &kept_}) {
    for (const auto& [key, entry] : *entries) add(key, entry);
  }
  return std::move(writer).finish();
}

maven::Host ReadCache::host() {
  const auto note = [this](std::string question) {
    const std::scoped_lock lock(mutex_);
    questions_.insert(std::move(question));
  };
  return {[=, this](const std::string& name) { return note("=" + name), host_.property(name); },
          [=, this](const std::string& path) { return note("?" + path), host_.hasFile(path); }};
}

void ReadCache::observe(const std::string& path, bool isFile) {
  if (!isUsable_) return;
  const std::scoped_lock lock(mutex_);
  paths_[path] |= isFile;
}

void ReadCache::expireAt(Clock::time_point time) {
  const std::scoped_lock lock(mutex_);
  expiry_ = std::min(expiry_, time);
}

const ReadCache::Entry& ReadCache::recall(const Key& key) const {
  const auto found = recalled_.find(key);
  if (found == recalled_.end()) return nothing_;
  ++hits_;
  return found->second;
}

void ReadCache::keep(const Key& key, const std::function<void(Entry&)>& fill) {
  if (!isUsable_) return;
  const std::scoped_lock lock(mutex_);
  fill(kept_[key]);
}

}  // namespace farsolve
