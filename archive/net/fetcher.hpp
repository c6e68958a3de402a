#pragma once

#include <chrono>
#include <filesystem>
#include <optional>
#include <set>
#include <span>
#include <string>
#include <vector>

#include "archive/io/reporter.hpp"
#include "archive/net/http.hpp"

namespace farsolve {

enum class Freshness : std::uint8_t {
  reuse,       ///< a copy from before will do
  revalidate,  ///< a copy from before costs one conditional request
};

/// What the status 403 means. A bucket that cannot be listed gives it for what it lacks.
enum class Forbidden : std::uint8_t { isError, meansAbsent, meansAbsentWithWarning };

/// A file to fetch, and what its source promises of it.
struct RemoteFile {
  std::string url;
  Freshness freshness = Freshness::reuse;
  Limit limit = limits::download;
  std::string digest;      ///< SHA-256, or empty
  std::uint64_t size = 0;  ///< or 0
  std::string question;    ///< if there is one, it is POSTed, and the file is the answer
  /// If set, it sees the bytes of each new copy, and of an old one before that is used. It throws InputError if they
  /// are not of the right kind.
  std::function<void(std::string_view)> checkKind;
  /// If set, it sees the path of each new copy, and whether there is an old one. It may throw to keep that.
  std::function<void(const std::string& path, bool replaces)> vet;
  Forbidden forbidden = Forbidden::isError;
  const HttpAccess* access = nullptr;
  /// If set, what the server has said since then is not asked again: that it lacks the file, or that the copy is
  /// current.
  std::optional<std::chrono::system_clock::time_point> knownSince;
};

/// Keeps copies of remote files in the cache. A copy is checked before it replaces another and whenever it is used; a
/// damaged one is fetched again. Safe to use from several threads and processes.
/// Trouble with the network, or a file that is needed while offline, is an EnvironmentError that names the URL;
/// a broken promise or limit is an InputError, and leaves no copy.
class Fetcher {
 public:
  Fetcher(std::filesystem::path cache, bool offline, const Reporter& reporter);

  /// The path of each copy, or nothing where the server has no such file, or takes no question. Fetches several at
  /// once. An unchanged copy keeps its path and times. Progress is reported as `activity`, unless that is empty.
  [[nodiscard]] std::vector<std::optional<std::string>> fetchAll(std::span<const RemoteFile> files,
                                                                 std::string_view activity = {}) const;

  [[nodiscard]] std::optional<std::string> fetch(const RemoteFile& file) const;

  /// Whether the server has the file, without fetching it if the server allows that. Offline, only what is known
  /// counts.
  [[nodiscard]] bool exists(const RemoteFile& file) const;

  [[nodiscard]] bool hasCopy(const RemoteFile& file) const;

  /// How the cache remembers what a server has said of a file.
  struct LastAnswer {
    std::string note;                            ///< a file that changes whenever the server is asked again
    std::chrono::system_clock::time_point time;  ///< the epoch if that is not kept
  };
  [[nodiscard]] LastAnswer lastAnswerTo(const RemoteFile& file) const;

  /// What the relative links in a file that has been fetched start from: its URL, or where that was redirected to.
  [[nodiscard]] std::string baseOf(const RemoteFile& file) const;

  /// Drops a copy that has turned out to be wrong.
  void forget(const RemoteFile& file) const;

  [[nodiscard]] bool isOffline() const { return offline_; }

  /// Where the copies are.
  [[nodiscard]] const std::filesystem::path& folder() const { return folder_; }

 private:
  [[nodiscard]] std::string copyOf(const RemoteFile& file) const;
  [[nodiscard]] bool download(const RemoteFile& file, const std::string& copy, bool hasCopy) const;
  void noteAbsence(const RemoteFile& file, const std::string& copy, long status, bool hasCopy) const;
  void prepareFolder() const;
  [[nodiscard]] HttpReply send(const HttpRequest& request, const BodySink& sink) const;

  std::filesystem::path folder_;
  bool offline_;
  const Reporter& reporter_;
  mutable std::once_flag pruned_;
  mutable std::mutex mutex_;
  mutable std::vector<HttpClient> idle_;
  mutable std::set<std::string> forbiddingOrigins_;
};

}  // namespace farsolve
