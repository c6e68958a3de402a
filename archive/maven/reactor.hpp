#pragma once

#include <set>

#include "adl/maven/inheritance.hpp"
#include "archive/io/memo.hpp"
#include "archive/io/reporter.hpp"
#include "archive/maven/fingerprint.hpp"

namespace farsolve {

/// The POM that a spec names, if it is the path of one or of a folder with a `pom.xml`; or else nothing.
std::string projectFileOf(const std::string& spec);

/// The POMs of one multi-module build, as they lie on the disk. Threads may share it.
class Reactor {
 public:
  struct Module {
    const maven::Pom* pom;
    std::string folder;                  ///< absolute
    std::vector<const Module*> modules;  ///< those that it lists under its active profiles
  };

  /// Reads a project and its modules, and looks upwards for builds that it is a module of. Throws InputError for a
  /// fault in the project or below it. One elsewhere in the build is a warning.
  Reactor(const std::string& file, maven::Environment environment, Fingerprint& fingerprint, const Reporter& reporter);

  [[nodiscard]] const Module& project() const { return *project_; }
  [[nodiscard]] const std::vector<const Module*>& all() const { return all_; }

  /// Null if the file is no module of this build.
  [[nodiscard]] const Module* moduleAt(const std::string& file) const;

  /// Whether this POM is one from the disk.
  [[nodiscard]] bool hasRead(const maven::Pom& pom) const;

  /// The POM that the `relativePath` of a child leads to, if that is the parent which it names; or null.
  [[nodiscard]] const maven::Pom* parentBeside(const maven::Pom& child) const;

  /// That of the user's build, in the folder of a module.
  [[nodiscard]] maven::Environment environmentOf(const Module& module) const;

  /// A module and all below it, each before its own modules.
  static std::vector<const Module*> withModules(const Module& top);

 private:
  [[nodiscard]] bool isThere(const std::string& file) const;
  [[nodiscard]] std::string pomReachedFrom(const std::string& file, std::string path) const;
  [[nodiscard]] const maven::Pom& read(const std::string& file) const;
  Module& load(const std::string& file, bool isNeeded, std::size_t depth);

  maven::Environment environment_;
  Fingerprint& fingerprint_;
  const Reporter& reporter_;
  Memo<std::string, maven::Pom> poms_;     // by real path
  std::map<std::string, Module> modules_;  // likewise
  mutable std::mutex mutex_;
  mutable std::set<const maven::Pom*> read_;
  const Module* project_;
  std::vector<const Module*> all_;
};

}  // namespace farsolve
