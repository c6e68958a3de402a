#pragma once

#include <atomic>
#include <chrono>
#include <filesystem>
#include <mutex>
#include <set>

#include "adl/maven/artifact.hpp"
#include "archive/maven/repository.hpp"

namespace farsolve {

/// Keeps what one request has worked out from Maven repositories, so that the next run need not parse the
/// POMs of its artifacts or hash their jars. It also keeps all that this rested on: the stamps of files and folders,
/// facts about the machine, and for how long the answers of servers hold. If one of them has changed or expired, all is
/// forgotten. It never fails, and threads may share it.
class ReadCache : public FileObserver {
 public:
  using Key = std::pair<std::string, std::string>;  ///< a name and a version

  struct Entry {
    std::optional<bool> mayBeRelocated;
    std::optional<maven::Artifact> artifact;
    std::size_t place = 0;  ///< the position of the artifact's repository
    std::optional<MavenArchive> archive;
  };

  /// `identity` covers the repositories, the defines and what is asked for. With an empty `folder` nothing is kept.
  ReadCache(const std::filesystem::path& folder, const std::string& identity, maven::Host host);
  ReadCache(const ReadCache&) = delete;
  ReadCache& operator=(const ReadCache&) = delete;

  /// Writes what is new.
  ~ReadCache() override;

  /// The machine, with each answer noted.
  [[nodiscard]] maven::Host host();

  void observe(const std::string& path, bool isFile) override;
  void expireAt(std::chrono::system_clock::time_point time) override;
  void giveUp() override { isUsable_ = false; }

  [[nodiscard]] bool recallsNothing() const { return recalled_.empty(); }

  /// From an earlier run; an empty entry if there is none.
  [[nodiscard]] const Entry& recall(const Key& key) const;

  /// Calls `fill` with the entry that the next run will recall.
  void keep(const Key& key, const std::function<void(Entry&)>& fill);

 private:
  void load();
  [[nodiscard]] bool holds(const std::vector<std::pair<std::string, std::uint64_t>>& stamps) const;
  [[nodiscard]] std::string answerTo(const std::string& question) const;
  [[nodiscard]] std::optional<std::string> format() const;

  std::filesystem::path file_;
  maven::Host host_;
  std::chrono::system_clock::time_point opened_ = std::chrono::system_clock::now();
  std::map<Key, Entry> recalled_;
  std::vector<std::pair<std::string, std::uint64_t>> recalledStamps_;
  Entry nothing_;
  mutable std::atomic<std::size_t> hits_ = 0;
  std::atomic<bool> isUsable_;

  std::mutex mutex_;
  std::map<Key, Entry> kept_;
  std::chrono::system_clock::time_point expiry_ = std::chrono::system_clock::time_point::max();
  std::map<std::string, bool> paths_;  // each with whether it was a file
  std::set<std::string> questions_;    // `=NAME` for a property, `?PATH` for whether a file exists
};

}  // namespace farsolve
