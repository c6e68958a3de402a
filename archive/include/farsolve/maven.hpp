#pragma once

#include <farsolve/pack.hpp>
#include <farsolve/workspace.hpp>
#include <optional>

// Writing to Maven repositories, and presenting their artifacts as packages. Reading needs only a Workspace.
namespace farsolve {

struct PublishOptions {
  std::filesystem::path file{};  ///< a package, a jar or a POM
  std::string repository{};      ///< a folder, or a URL that takes PUT
  std::string group{};           ///< for the package and the packages that it names; without one, its own POM is used
  std::filesystem::path pom{};   ///< by default the one beside a jar, else the one in it
  std::vector<std::string> keys{};
  bool allowCollisions = false;  ///< in the audit
  bool dryRun = false;
};

struct Publication {
  std::string name;
  std::string version;
  std::vector<std::string> files;  ///< below the repository, without their checksums
  std::vector<std::string> warnings;
  std::optional<Problem> problem;  ///< if set, it was refused
};

/// The audit looks for dependencies in the repository, then in `context.sources`.
Publication publish(const WorkspaceOptions& context, const PublishOptions& options);

struct AdvertiseOptions {
  std::filesystem::path rules{};  ///< lines of `NAME GROUP:ARTIFACT VERSIONS`
  std::filesystem::path output{};
  std::string linkBase{};  ///< the URL of the repository, if it is read from a folder
};

/// Writes an sbaz package that links to its jars for each version that a rule matches in `context.sources`.
/// One that cannot be installed is a warning.
std::vector<PackedArchive> advertiseArtifacts(const WorkspaceOptions& context, const AdvertiseOptions& options);

}  // namespace farsolve
