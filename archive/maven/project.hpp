#pragma once

#include "adl/maven/graph.hpp"
#include "archive/maven/reactor.hpp"
#include "archive/maven/user_settings.hpp"

namespace farsolve {

/// A user's Maven build, and the repositories that it is resolved against. As a library it has the build's modules in
/// front of what those offer. Const members are safe to call from several threads.
class MavenProject : public maven::Library {
 public:
  using Module = Reactor::Module;

  /// What a module's dependency graph starts from.
  struct Model {
    maven::EffectivePom pom;
    std::vector<maven::EffectiveDependency> needs;  ///< in every scope
    maven::Management management;
  };

  /// Without `sources` it uses the repositories that Maven would. `imagined` stand in front of either.
  MavenProject(const std::string& file, const std::vector<Source>& sources, const std::vector<std::string>& imagined,
               const Policy& policy, const Fetcher& fetcher, const Reporter& reporter);

  [[nodiscard]] const maven::Artifact* find(const std::string& name, const std::string& version) const override;
  [[nodiscard]] bool mayBeRelocated(const std::string& name, const std::string& version) const override;
  [[nodiscard]] std::vector<std::string> versions(const std::string& name, bool ofAllSources,
                                                  maven::Recall recall) const override;
  [[nodiscard]] std::string labelled(const std::string& name, const std::string& label) const override {
    return sources().labelled(name, label);
  }
  void overlap(std::size_t count, const std::function<void(std::size_t)>& work) const override {
    sources().overlap(count, work);
  }

  [[nodiscard]] const Reactor& reactor() const { return reactor_; }
  [[nodiscard]] MavenSources& sources() const { return *sources_.back(); }

  /// The locations of the repositories that Maven would use; empty if the project was given sources.
  [[nodiscard]] const std::vector<std::string>& ownSources() const { return ownSources_; }

  [[nodiscard]] bool isOffline() const { return settings_.isOffline(); }

  /// Throws InputError if the POM is invalid, or its parent or a BOM is nowhere.
  [[nodiscard]] const Model& modelOf(const Module& module) const;

  /// Adds all that its answers so far have rested on.
  void addFingerprintTo(Fingerprint& whole) const;

 private:
  void openRepositories(const std::vector<std::string>& imagined, const Fetcher& fetcher, const Reporter& reporter);
  void warnOfUnknownProfiles(const Reporter& reporter) const;
  [[nodiscard]] const maven::Pom* follow(const maven::Coordinates& coordinates, const maven::Lineage* child) const;
  [[nodiscard]] const maven::Pom* parentOnDisk(const maven::Lineage& child) const;
  [[nodiscard]] maven::Lineage lineageOnDisk(const Module& module) const;
  [[nodiscard]] std::string versionOf(const Module& module) const;
  [[nodiscard]] const Module* moduleOf(const std::string& name, const std::string& version) const;
  [[nodiscard]] maven::Artifact artifactOf(const Module& module, const maven::Coordinates& coordinates) const;

  Fingerprint fingerprint_;  // of the settings and the POMs of the build
  UserSettings settings_;
  Reactor reactor_;
  std::multimap<std::string, const Module*, std::less<>> modules_;  // by `group:artifact`
  std::vector<std::unique_ptr<MavenSources>>
      sources_;  // the last counts; the others hold POMs of the project's parents
  std::vector<std::string> ownSources_;
  maven::ModelBuilder builder_;
  Memo<const Module*, std::string> versions_;
  Memo<const Module*, Model> models_;
  Memo<std::pair<std::string, std::string>, maven::Artifact> artifacts_;
};

}  // namespace farsolve
