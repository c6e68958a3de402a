#pragma once

#include <farsolve/report.hpp>

#include "adl/maven/project_class_path.hpp"
#include "archive/context/on_demand_source.hpp"
#include "archive/maven/layers.hpp"
#include "archive/maven/project.hpp"

namespace farsolve {

/// Puts a request with a Maven project into the solver's terms. The project's artifacts get just the versions that
/// Maven gives them, so the solver only fits them into the root, or proves why they cannot be had.
class ProjectSearch {
 public:
  /// With `withModules`, a POM that lists modules stands for them too. The first three arguments outlive it.
  ProjectSearch(const MavenProject& project, const RootView& root, const ResolveContext& base, Request request,
                bool withModules = true);

  ProjectSearch(const ProjectSearch&) = delete;
  ProjectSearch& operator=(const ProjectSearch&) = delete;

  [[nodiscard]] const ResolveContext& context() const { return context_; }
  [[nodiscard]] Verdict resolve(const OnDemandSource::Solve& solve) const;

  /// Of the first project, without its modules.
  [[nodiscard]] std::vector<Divergence> divergences(std::span<const Gate> gates) const;

 private:
  /// An artifact that is asked for beside the project.
  struct Edit {
    maven::EffectiveDependency need;  ///< without a version if none fits the spec
    bool overrides = false;
  };

  void readSpecs(bool withModules);
  void addGraph(const MavenProject::Module& module, bool takesNewcomers);
  [[nodiscard]] bool isDeclared(const std::string& name) const;
  [[nodiscard]] std::vector<std::string> compiledFolders() const;
  void layArtifacts();

  const MavenProject& project_;
  Request request_;
  MavenLayers layers_;
  maven::ArtifactLookup lookup_;
  std::vector<std::string> specs_;  // those that are projects
  std::vector<const MavenProject::Module*> modules_;
  std::vector<Edit> edits_;
  std::deque<maven::Management> managements_;  // of the modules, where overrides change that
  std::deque<maven::DependencyGraph> graphs_;
  std::vector<std::string> warnings_;
  ResolveContext context_;
};

}  // namespace farsolve
