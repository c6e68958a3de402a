#pragma once

#include <atomic>
#include <chrono>
#include <map>
#include <mutex>

#include "archive/io/records.hpp"
#include "archive/maven/host.hpp"

namespace farsolve {

/// All that some answers rest on: the stamps of files and folders, facts about the machine, and for how long the
/// answers of servers hold. A later run may reuse the answers if none of that has changed or expired. It must be made
/// before the files are read. Threads may share it.
class Fingerprint {
 public:
  using Clock = std::chrono::system_clock;

  /// The machine's properties and files. Whatever is asked of them becomes part of the fingerprint.
  [[nodiscard]] maven::Host host();

  /// A file or a folder that was looked at, whether or not it exists.
  void observe(const std::string& path) { observe(path, false); }

  /// A file that was found, and must still be there.
  void observeFound(const std::string& path) { observe(path, true); }

  /// The answers rest on what a server has said, and may be used until then.
  void expireAt(Clock::time_point time);

  /// They rest on something that cannot be watched, such as a snapshot on a server.
  void giveUp() { isUsable_ = false; }
  [[nodiscard]] bool isUsable() const { return isUsable_; }

  /// Makes this one also stand for the answers of another.
  void add(const Fingerprint& other);

  /// For a folder whose files are never changed in place: its own stamp stands for all of theirs.
  void collapse(const std::string& folder);

  /// Returns false if it would not hold, as when a file has changed since this fingerprint was made.
  [[nodiscard]] bool write(RecordWriter& writer) const;

  /// Reads what `write` has written, and takes it in if it still holds. Throws InputError.
  [[nodiscard]] bool readIfItHolds(RecordReader& record);

 private:
  using Stamps = std::vector<std::pair<std::string, std::uint64_t>>;

  void observe(const std::string& path, bool wasFound);
  void note(const std::string& question, const std::string& answer);
  [[nodiscard]] std::string answerTo(const std::string& question) const;

  maven::Host host_ = localHost();
  Clock::time_point start_ = Clock::now();
  std::atomic<bool> isUsable_ = true;

  mutable std::mutex mutex_;
  Clock::time_point expiry_ = Clock::time_point::max();
  std::map<std::string, bool> paths_;  // each with whether it was found
  Stamps recalled_;
  TextMap facts_;  // by `=NAME` for a property, and `?PATH` for whether a file exists
};

}  // namespace farsolve
