#pragma once

#include "adl/maven/coordinates.hpp"
#include "archive/net/fetcher.hpp"

namespace farsolve {

/// A file of a Maven repository that agrees with its checksum, if it has one.
struct MavenFile {
  std::string location;  ///< as messages name it
  std::string path;      ///< of the file, or of its copy
  std::string bytes;
};

/// The files of one Maven repository, a folder or a URL. Bad metadata or a wrong checksum is an InputError.
class MavenRepository {
 public:
  MavenRepository(std::string location, const Fetcher& fetcher) : location_(std::move(location)), fetcher_(fetcher) {}

  [[nodiscard]] bool isRemote() const;

  /// In any order. A folder needs no metadata for this.
  [[nodiscard]] std::vector<std::string> versions(const maven::Coordinates& artifact) const;

  /// Where a file would be, below the repository; for a snapshot, that of the latest build.
  [[nodiscard]] std::string pathOf(const maven::Coordinates& artifact, std::string_view extension) const;

  [[nodiscard]] std::string locationOf(const std::string& path) const;

  /// Nothing if there is no such file.
  [[nodiscard]] std::optional<MavenFile> read(const std::string& path) const;

  /// Fetches these files together, so that reading them is quick.
  void prefetch(const std::vector<std::string>& paths, std::string_view activity) const;

  /// All that a folder has, without classifiers, sorted. A URL cannot be listed, and gives none.
  [[nodiscard]] std::vector<maven::Coordinates> contents() const;

 private:
  [[nodiscard]] RemoteFile remote(const std::string& path) const;
  [[nodiscard]] std::vector<std::optional<std::string>> copiesOf(const std::vector<std::string>& paths) const;

  std::string location_;
  const Fetcher& fetcher_;
};

}  // namespace farsolve
