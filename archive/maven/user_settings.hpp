#pragma once

#include "adl/maven/settings.hpp"
#include "archive/maven/sources.hpp"

namespace farsolve {

/// How Maven would be set up for a project: by `.mvn/maven.config`, by the settings of the user and of the
/// installation, and by the flags of a request, which outrank both.
class UserSettings {
 public:
  /// `folder` is the project's, and absolute. Unless `readsSettings`, only a settings file that `policy` names is read.
  UserSettings(const std::filesystem::path& folder, const Policy& policy, bool readsSettings, Fingerprint& fingerprint,
               const Reporter& reporter);
  UserSettings(const UserSettings&) = delete;
  UserSettings& operator=(const UserSettings&) = delete;

  /// For the POMs of the user's own build. It has no folder yet, and points into this object.
  [[nodiscard]] const maven::Environment& environment() const { return environment_; }

  [[nodiscard]] bool isOffline() const { return settings_.isOffline; }
  [[nodiscard]] bool hasProfile(const std::string& id) const;

  /// Maven's local repository, then each one to ask in the place of those declared and of Maven's default.
  [[nodiscard]] std::vector<MavenSource> sourcesFor(std::vector<maven::Repository> declared) const;

 private:
  void readSettings(const std::string& userFile, const std::string& globalFile);
  [[nodiscard]] std::string inHome(const std::string& name) const;
  [[nodiscard]] HttpAccess accessTo(const maven::Repository& repository) const;

  Fingerprint& fingerprint_;
  const Reporter& reporter_;
  bool refreshes_;
  maven::Environment environment_;
  maven::Settings settings_;
  std::string file_;  // the user's, whether or not it exists
};

}  // namespace farsolve
