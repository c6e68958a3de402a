#pragma once

#include <atomic>
#include <filesystem>
#include <mutex>

#include "adl/maven/artifact.hpp"
#include "archive/maven/repository.hpp"

namespace farsolve {

/// Keeps what one request has worked out from Maven repositories, so that the next run need not parse the POMs of its
/// artifacts or hash their jars. If its fingerprint no longer holds, all is forgotten. It never fails, and threads may
/// share it.
class ReadCache {
 public:
  using Key = std::pair<std::string, std::string>;  ///< a name and a version

  struct Entry {
    std::optional<bool> mayBeRelocated;
    std::optional<maven::Artifact> artifact;
    std::size_t place = 0;  ///< the position of the artifact's repository
    std::optional<MavenArchive> archive;
  };

  /// `identity` covers the repositories, the defines and what is asked for. With an empty `folder` nothing is kept.
  ReadCache(const std::filesystem::path& folder, const std::string& identity);
  ReadCache(const ReadCache&) = delete;
  ReadCache& operator=(const ReadCache&) = delete;

  /// Writes what is new.
  ~ReadCache();

  /// Whoever works out an entry must record here each file and fact that went into it.
  [[nodiscard]] Fingerprint& fingerprint() { return fingerprint_; }

  [[nodiscard]] bool recallsNothing() const { return recalled_.empty(); }

  /// From an earlier run; an empty entry if there is none.
  [[nodiscard]] const Entry& recall(const Key& key) const;

  /// Calls `fill` with the entry that the next run will recall.
  void keep(const Key& key, const std::function<void(Entry&)>& fill);

 private:
  void load();
  void store() const;

  std::filesystem::path file_;
  Fingerprint fingerprint_;
  std::map<Key, Entry> recalled_;
  Entry nothing_;
  mutable std::atomic<std::size_t> hits_ = 0;

  std::mutex mutex_;
  std::map<Key, Entry> kept_;
};

}  // namespace farsolve
