#include "archive/maven/read_cache.hpp"

#include <unistd.h>

#include "archive/io/cache_folder.hpp"
#include "archive/io/digest.hpp"
#include "archive/io/records.hpp"
#include "archive/sources/index_cache.hpp"

namespace farsolve {
namespace {

/// The name of the file tells the program apart, so the version need never change.
constexpr RecordFormat readCacheFormat{"farsolve-maven-cache", 1};
constexpr std::string_view readCacheExtension = ".reading";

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

ReadCache::ReadCache(const std::filesystem::path& folder, const std::string& identity) {
  if (folder.empty()) {
    fingerprint_.giveUp();
    return;
  }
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
    } else if (!kept_.empty()) {
      store();
    }
  } catch (const std::exception&) {
    // The next run reads the repositories again.
  }
}

void ReadCache::load() {
  const std::string text = readSealed(file_);
  if (text.empty()) return;
  RecordReader record(readCacheFormat, file_, text);
  if (!fingerprint_.readIfItHolds(record)) return;
  for (auto entry = recalled_.end(); record.next();) {
    if (record.is("entry", 2)) {
      entry = recalled_.try_emplace(recalled_.end(), {record.text(1), record.text(2)});
    } else {
      readIntoEntry(record, entry->first, entry->second);
    }
  }
}

void ReadCache::store() const {
  RecordWriter writer(readCacheFormat);
  if (!fingerprint_.write(writer)) return;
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
  writeSealed(file_, std::move(writer).finish());
}

const ReadCache::Entry& ReadCache::recall(const Key& key) const {
  const auto found = recalled_.find(key);
  if (found == recalled_.end()) return nothing_;
  ++hits_;
  return found->second;
}

void ReadCache::keep(const Key& key, const std::function<void(Entry&)>& fill) {
  if (!fingerprint_.isUsable()) return;
  const std::scoped_lock lock(mutex_);
  fill(kept_[key]);
}

}  // namespace farsolve
