#pragma once

#include <filesystem>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "archive/io/reporter.hpp"
#include "resolver/model/limits.hpp"

namespace farsolve {

enum class Freshness : std::uint8_t {
  reuse,       ///< a copy from before will do
  revalidate,  ///< a copy from before costs one conditional request
};

/// A file to fetch, and what its source promises of it.
struct RemoteFile {
  std::string url;
  Freshness freshness = Freshness::reuse;
  Limit limit = limits::download;
  std::string digest;      ///< SHA-256, or empty
  std::uint64_t size = 0;  ///< or 0
};

/// Keeps copies of remote files in the cache. Safe to use from several threads and processes.
/// Trouble with the network, or a file that is needed while offline, is an EnvironmentError that names the URL;
/// a broken promise or limit is an InputError, and leaves no copy.
class Fetcher {
 public:
  Fetcher(std::filesystem::path cache, bool offline, const Reporter& reporter);

  /// The path of each copy, or nothing where the server has no such file. Fetches several at once. An unchanged copy
  /// keeps its path and times. Progress is reported as `activity`, unless that is empty.
  [[nodiscard]] std::vector<std::optional<std::string>> fetchAll(std::span<const RemoteFile> files,
                                                                 std::string_view activity = {}) const;

  [[nodiscard]] std::optional<std::string> fetch(const RemoteFile& file) const;

  /// Drops a copy that has turned out to be wrong.
  void forget(const RemoteFile& file) const;

  [[nodiscard]] bool isOffline() const { return offline_; }

 private:
  std::filesystem::path cache_;
  bool offline_;
  const Reporter& reporter_;
};

}  // namespace farsolve
