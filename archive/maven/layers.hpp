#pragma once

#include "adl/maven/description.hpp"
#include "archive/context/root_view.hpp"
#include "archive/maven/sources.hpp"

namespace farsolve {

/// Lays Maven artifacts over a context that has the root's, for one request.
class MavenLayers {
 public:
  /// For each artifact that is there for its own sake, what is left out below it.
  using RootExclusions = std::map<std::string, std::vector<std::string>>;

  /// All of these outlive it. `library` is `sources`, or a project in front of them.
  MavenLayers(const RootView& view, const MavenSources& sources, const maven::Library& library, ResolveContext base,
              const Policy& policy);
  MavenLayers(const RootView& view, const MavenSources& sources, const ResolveContext& base, const Policy& policy)
      : MavenLayers(view, sources, sources, base, policy) {}
  MavenLayers(const MavenLayers&) = delete;
  MavenLayers& operator=(const MavenLayers&) = delete;

  [[nodiscard]] const ResolveContext& base() const { return base_; }
  [[nodiscard]] const MavenSources& sources() const { return sources_; }
  [[nodiscard]] const maven::Library& library() const { return library_; }
  [[nodiscard]] const maven::Artifacts& installed() const { return installed_; }
  [[nodiscard]] const maven::ArtifactLookup& lookup() const { return lookup_; }

  [[nodiscard]] bool isHeld(const std::string& name) const { return recordOf(name).held; }

  /// Whether the version of an artifact is installed, but in another build: with other bytes or other dependencies.
  [[nodiscard]] bool isNewBuild(const maven::Artifact& artifact) const;

  /// A catalog has one package for each name and version. So this gives the installed build of each name a version
  /// just below its own, which makes the new build an upgrade like any other.
  void retireBuilds(const std::vector<std::string>& names);

  /// Undoes that in the steps of a plan. Returns false if the plan keeps a retired build.
  [[nodiscard]] bool restoreVersions(Plan& plan) const;

  /// Ready to be installed.
  [[nodiscard]] std::vector<Description> describe(const maven::Tree& tree, const maven::NeedReader& read,
                                                  const RootExclusions& roots) const;

  /// For an answer to a question: with their dependencies as they are written, and no jar looked at.
  [[nodiscard]] std::vector<Description> sketch(const std::vector<const maven::Artifact*>& artifacts) const;

  /// Sketches of what there is of a name, for when none of it fits: also in the sources after its owner.
  [[nodiscard]] std::vector<Description> sketchNeighbours(const std::string& name) const;

  /// Of two with one name and version, the first counts.
  [[nodiscard]] ResolveContext lay(std::vector<Description> packages) const;

 private:
  [[nodiscard]] Description placed(Description package, const maven::Artifact& artifact) const;
  [[nodiscard]] const InstalledPackage* keptRelease(const maven::Artifact& artifact) const;
  [[nodiscard]] Placement placementOf(const std::string& name) const;
  [[nodiscard]] const InstalledPackage& recordOf(const std::string& name) const;

  const RootView& view_;
  const MavenSources& sources_;
  const maven::Library& library_;
  ResolveContext base_;
  const Policy& policy_;
  maven::Artifacts installed_;
  maven::ArtifactLookup lookup_;
  maven::Versions retired_;  // with their real versions
};

}  // namespace farsolve
