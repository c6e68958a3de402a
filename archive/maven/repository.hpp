#pragma once

#include "adl/maven/library.hpp"
#include "archive/maven/fingerprint.hpp"
#include "archive/net/fetcher.hpp"

namespace farsolve {

/// A file of a Maven repository.
struct MavenFile {
  std::string location;  ///< as messages name it
  std::string path;      ///< of the file, or of its copy
  std::string bytes;
};

/// The file that a root keeps of an artifact: its jar, or if it has none its POM.
struct MavenArchive {
  std::string location;
  std::string digest;  ///< empty until it is downloaded
  std::string defect;
  std::string repository;  ///< the location of the one that has it, if any
  std::string path;        ///< below that
};

struct RepositoryOptions {
  HttpAccess access;
  bool hasReleases = true;
  bool hasSnapshots = true;
  /// For how long it is remembered that a server lacks a file, and which versions it lists.
  std::chrono::minutes releaseMemory = std::chrono::days(1);
  /// The same for snapshots, and for which build is the latest.
  std::chrono::minutes snapshotMemory{0};
  /// It is Maven's own, such as `~/.m2/repository`: copies from elsewhere, and what `mvn install` has put there.
  bool isLocal = false;
};

/// The files of one Maven repository, a folder or a URL. Bad metadata or a wrong checksum is an InputError.
class MavenRepository {
 public:
  using Recall = maven::Recall;

  /// What it looks at to list versions is recorded in `ofLists`, and all else that it reads in `ofFiles`.
  MavenRepository(std::string location, RepositoryOptions options, const Fetcher& fetcher, Fingerprint& ofFiles,
                  Fingerprint& ofLists)
      : location_(std::move(location)),
        options_(std::move(options)),
        fetcher_(fetcher),
        ofFiles_(ofFiles),
        ofLists_(ofLists) {}

  [[nodiscard]] const std::string& location() const { return location_; }
  [[nodiscard]] bool isRemote() const;
  [[nodiscard]] bool isLocal() const { return options_.isLocal; }

  /// Whether it is asked for such a version at all.
  [[nodiscard]] bool mayHave(std::string_view version) const;

  /// In any order. A folder needs no metadata for this.
  [[nodiscard]] std::vector<std::string> versions(const maven::Coordinates& artifact, Recall recall) const;

  /// Those of a local repository that were built on this machine.
  [[nodiscard]] std::vector<std::string> ownVersions(const maven::Coordinates& artifact) const;

  /// What its metadata gives for `RELEASE` or `LATEST`, or nothing.
  [[nodiscard]] std::string labelled(const maven::Coordinates& artifact, std::string_view label) const;

  /// Where a file would be, below the repository; for a snapshot, that of the latest build.
  [[nodiscard]] std::string pathOf(const maven::Coordinates& artifact, std::string_view extension,
                                   Recall recall = Recall::allowed) const;

  [[nodiscard]] std::string locationOf(const std::string& path) const;

  /// Nothing if there is no such file. It must agree with its checksum, if it has one.
  [[nodiscard]] std::optional<MavenFile> read(const std::string& path, Recall recall) const;

  /// The two halves of `read`. The first does not look at the checksum.
  [[nodiscard]] std::optional<MavenFile> peek(const std::string& path, Recall recall) const;
  [[nodiscard]] std::optional<MavenFile> verified(MavenFile file, const std::string& path, Recall recall) const;

  /// It does not fetch the file.
  [[nodiscard]] bool has(const std::string& path, Recall recall) const;

  /// Whether the checksum of a file is that of these bytes; nothing if it has none. It does not fetch the file.
  [[nodiscard]] std::optional<bool> hasChecksumOf(const std::string& path, std::string_view bytes, Recall recall) const;

  /// Fetches these files together, so that reading them is quick.
  void prefetch(const std::vector<std::string>& paths, std::string_view activity) const;

  /// All that a folder has, without classifiers, sorted. A URL cannot be listed, and gives none.
  [[nodiscard]] std::vector<maven::Coordinates> contents() const;

 private:
  struct Checksum {
    std::string_view kind;
    std::string value;
  };

  [[nodiscard]] RemoteFile remote(const std::string& path, Recall recall) const;
  void observeAnswer(const std::string& path, bool isThere, const std::string& copy) const;
  [[nodiscard]] std::vector<std::optional<std::string>> copiesOf(const std::vector<std::string>& paths,
                                                                 Recall recall) const;
  [[nodiscard]] std::optional<Checksum> promisedChecksum(const std::string& path, Recall recall) const;

  std::string location_;
  RepositoryOptions options_;
  const Fetcher& fetcher_;
  Fingerprint& ofFiles_;
  Fingerprint& ofLists_;
  std::chrono::system_clock::time_point opened_ = std::chrono::system_clock::now();
};

}  // namespace farsolve
