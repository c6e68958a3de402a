#pragma once

#include <farsolve/source.hpp>
#include <set>

#include "adl/maven/artifact_lookup.hpp"
#include "archive/io/memo.hpp"
#include "archive/maven/read_cache.hpp"
#include "archive/state/state.hpp"
#include "resolver/plan/resolve_context.hpp"

namespace farsolve {

struct MavenSource {
  Source source;
  RepositoryOptions options;
  bool isImagined = false;  ///< then what it has joins the source that owns the name
};

/// The sources of a workspace, behind those that a hypothesis imagines. With `refresh` nothing is recalled of them.
std::vector<MavenSource> mavenSourcesOf(const std::vector<Source>& sources, const std::vector<std::string>& imagined,
                                        bool refresh);

/// The Maven artifacts of those sources that are folders, roots or URLs, each read when it is first asked for.
/// Const members are safe to call from several threads.
class MavenSources : public maven::Library {
 public:
  /// `subject` says what they are first asked for, so that what is read can be kept for the next run that asks that.
  MavenSources(std::vector<MavenSource> sources, TextMap defines, const std::string& subject, const Fetcher& fetcher,
               const Reporter& reporter);

  [[nodiscard]] const maven::Artifact* find(const std::string& name, const std::string& version) const override;
  [[nodiscard]] bool mayBeRelocated(const std::string& name, const std::string& version) const override;
  [[nodiscard]] std::vector<std::string> versions(const std::string& name, bool ofAllSources,
                                                  maven::Recall recall) const override;
  [[nodiscard]] std::string labelled(const std::string& name, const std::string& label) const override;
  void overlap(std::size_t count, const std::function<void(std::size_t)>& work) const override;

  /// The POM of a parent or a BOM, or null. For a range it is that of the highest version.
  [[nodiscard]] const maven::Pom* pomOf(maven::Coordinates coordinates) const;

  /// The location of the first repository that has the jar, or nothing.
  [[nodiscard]] std::string homeOfJar(const maven::Coordinates& coordinates) const;

  /// All that can be listed, which leaves out URLs and Maven's local repository.
  [[nodiscard]] const std::vector<const maven::Artifact*>& contents() const;

  /// A local file is read and checked now, a remote one once it is downloaded. The jar may be in another repository
  /// than the POM, as when Maven's local one has the POM alone.
  [[nodiscard]] MavenArchive archiveOf(const maven::Artifact& artifact) const;

  /// Whether its archive now has other bytes than a file with this digest. It fetches the archive only if the
  /// repository has no checksum of it.
  [[nodiscard]] bool hasOtherBuild(const maven::Artifact& artifact, const std::string& file,
                                   std::string_view digest) const;

  /// Its dependencies as it declares them, and with the optional ones theirs too. Nothing if its POM cannot tell.
  [[nodiscard]] const std::optional<std::vector<CompiledWith>>& compiledWith(const maven::Artifact& artifact) const;

  /// The same for the dependencies of a project. One that is not on the class path of `scope` counts as optional.
  [[nodiscard]] std::vector<CompiledWith> compiledWith(std::span<const maven::EffectiveDependency> needs,
                                                       ClassPathScope scope) const;

  void download(const std::vector<const maven::Artifact*>& artifacts);

  /// Adds all that its answers so far have rested on.
  void addFingerprintTo(Fingerprint& whole) const;

 private:
  struct Place {
    Source source;
    std::optional<std::uint16_t> position;  ///< none if it is imagined, or is Maven's local repository
    MavenRepository repository;
    RootState root;  ///< empty unless it is a root
    maven::Artifacts installed;
  };

  /// The POM of a version that loses is neither checked nor parsed, unless it may relocate.
  struct PomFile {
    std::string path;
    MavenFile file;
    bool mayRelocate = false;
    std::optional<maven::Pom> pom;
    std::exception_ptr failure;
    std::once_flag parsed;
  };

  struct Found {
    std::optional<maven::Artifact> artifact;
    const Place* place = nullptr;
  };

  using Key = std::pair<std::string, std::string>;
  using Recall = maven::Recall;

  // sources.cpp: POMs and versions.
  void add(MavenSource each, std::uint16_t position, const Fetcher& fetcher);
  [[nodiscard]] std::vector<const Place*> placesFor(const maven::Coordinates& coordinates) const;
  [[nodiscard]] std::vector<const Place*> placesOffering(const maven::Coordinates& coordinates) const;
  [[nodiscard]] std::span<const Recall> recalls() const;
  [[nodiscard]] std::vector<const maven::Artifact*> readContents() const;
  [[nodiscard]] const Found& lookUp(const Key& key) const;
  [[nodiscard]] Found search(const maven::Coordinates& coordinates, Recall recall) const;
  [[nodiscard]] std::optional<maven::Artifact> read(const Place& place, const maven::Coordinates& coordinates,
                                                    Recall recall) const;
  [[nodiscard]] PomFile* pomFileIn(const Place& place, maven::Coordinates coordinates, Recall recall) const;
  [[nodiscard]] const maven::Pom* pomIn(const Place& place, const maven::Coordinates& coordinates, Recall recall) const;
  [[nodiscard]] const std::vector<std::string>& versionsIn(const Place& place, const std::string& name,
                                                           Recall recall) const;
  [[nodiscard]] const Place* placeOwning(const std::string& name) const;

  // archives.cpp: jars.
  [[nodiscard]] const Place* placeOfJar(const maven::Coordinates& coordinates, Recall recall) const;
  [[nodiscard]] std::vector<const Place*> placesOfArchive(const maven::Artifact& artifact) const;
  [[nodiscard]] MavenArchive findArchive(const maven::Artifact& artifact, bool mayDownload) const;

  // compiled_with.cpp
  [[nodiscard]] std::string localJarOf(const maven::Coordinates& coordinates) const;
  void addCompiledWith(maven::EffectiveDependency first, bool isOptional, std::vector<CompiledWith>& jars) const;

  const Reporter& reporter_;
  mutable ReadCache cache_;
  mutable Fingerprint unkept_;  // for what `cache_` does not keep: lists of versions, and jars outside repositories
  std::vector<Place> places_;
  bool hasRemotes_ = false;
  mutable std::atomic<std::size_t> lookups_ = 0;
  maven::ModelBuilder models_;
  Memo<std::tuple<const Place*, Recall, maven::Coordinates>, std::unique_ptr<PomFile>> poms_;
  Memo<std::tuple<const Place*, Recall, std::string>, std::vector<std::string>> versions_;
  Memo<Key, Found> artifacts_;
  Memo<Key, bool> relocations_;
  Memo<Key, std::string> labels_;
  Memo<std::pair<const maven::Artifact*, bool>, MavenArchive> archives_;
  Memo<std::string, MavenArchive> files_;
  Memo<const maven::Artifact*, std::optional<std::vector<CompiledWith>>> compiledWith_;
  Lazy<std::vector<const maven::Artifact*>> contents_;
  std::set<const maven::Artifact*> downloaded_;
};

/// The Maven artifacts of a root, with the needs that it has recorded.
maven::Artifacts installedArtifacts(const RootState& state, maven::Relocations relocations);

}  // namespace farsolve
