#pragma once

#include <array>

#include "archive/context/context_builder.hpp"
#include "archive/io/memo.hpp"
#include "archive/linkage/class_index_cache.hpp"

namespace farsolve {

/// The sources and the platform that requests are resolved against: the workspace's, or those of one project file.
struct Surroundings {
  std::optional<Project> project;
  std::unique_ptr<const SourceSet> sourceSet;
  std::unique_ptr<const Platform> platform;
  std::vector<Description> downloads;
  std::unique_ptr<const ContextBuilder> contexts;
};

/// What is behind every entry point of the library: one root, its sources, the caches, and the transactions that
/// change the root. Sources are opened on first use. Threads share its const members.
class WorkspaceCore {
 public:
  explicit WorkspaceCore(const WorkspaceOptions& options);

  /// The root's folder, with a slash at its end; empty for no root at all.
  [[nodiscard]] const std::string& root() const { return root_; }

  /// Empty if there is none.
  [[nodiscard]] const std::filesystem::path& cacheFolder() const { return cacheFolder_; }

  [[nodiscard]] const RootView& view() const { return current_->view; }
  [[nodiscard]] const SourceSet& sourceSet() const { return *current_->own->sourceSet; }
  [[nodiscard]] const ContextBuilder& contexts() const { return *current_->own->contexts; }
  [[nodiscard]] const ClassIndexCache& classIndexes() const { return classIndexes_; }
  [[nodiscard]] const Indexer& indexer() const { return indexer_; }
  [[nodiscard]] const Fetcher& fetcher() const { return fetcher_; }
  [[nodiscard]] const Reporter& reporter() const { return reporter_; }

  [[nodiscard]] const Platform& platform() const { return *current_->own->platform; }

  /// Whether a spec names a project of any kind.
  [[nodiscard]] bool isProject(const std::string& spec) const;

  /// Those of the project file among the specs, if there is one. Throws InputError for several.
  [[nodiscard]] const Surroundings& surroundingsOf(std::span<const std::string> specs) const { return find(specs); }

  /// Throws InputError unless some change has created the root.
  void requireRoot() const;

  /// Judges the root as it is on the disk now, without the sources.
  [[nodiscard]] std::vector<std::string> verify() const;

  /// What a state would leave unmet. `packages` describe those that the root keeps no archive of.
  [[nodiscard]] std::vector<std::string> faultsOf(const RootState& state, std::vector<Description> packages) const;

  /// Downloads what a plan brings in. Later requests see those packages as their local copies describe them.
  void fetch(const Resolution& resolution) { fetch(std::array{&resolution}); }

  /// The same for several plans of one project, or of none.
  void fetch(std::span<const Resolution* const> resolutions);

  /// Lets the root's archives stand in for the downloads of a plan that have the same checksum. Returns whether any
  /// did.
  bool reuseArchives(const Resolution& resolution);

  /// No incoming package may be remote.
  void apply(const Resolution& resolution);

  /// Does nothing, and creates no root, if the change leaves all as it is.
  void commit(Change change);

  /// The same for a change that comes of a plan, whose platform the root then remembers.
  void commit(Change change, const Resolution& resolution);

  /// Catches up with other writers.
  void refresh();

 private:
  /// All that depends on the root's state, and that a transaction so makes out of date.
  struct Current {
    Current(const WorkspaceCore& core, RootState state);

    RootView view;
    std::unique_ptr<Surroundings> own;
    Memo<std::string, std::unique_ptr<Surroundings>> ofProjects;  // by file
  };

  [[nodiscard]] std::unique_ptr<Surroundings> surround(const RootView& view, std::optional<Project> project) const;
  [[nodiscard]] Surroundings& find(std::span<const std::string> specs) const;
  [[nodiscard]] std::vector<std::string> systemsFor(const RootState& state) const;
  [[nodiscard]] std::string keep(const Platform& platform) const;

  std::string root_;
  std::filesystem::path cacheFolder_;
  std::vector<Source> given_;
  std::string command_;
  std::optional<std::vector<std::string>> givenSystems_;  // none if the root's count
  PlatformModules givenModules_;
  Reporter reporter_;
  Fetcher fetcher_;
  ClassIndexCache classIndexes_;
  Indexer indexer_;

  std::unique_ptr<Current> current_;
};

}  // namespace farsolve
