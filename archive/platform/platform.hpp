#pragma once

#include "adl/osgi/resource.hpp"
#include "archive/io/lazy.hpp"
#include "archive/sources/indexer.hpp"
#include "resolver/plan/resolve_context.hpp"

namespace farsolve {

/// The versions of XP modules, by name.
using PlatformModules = std::map<std::string, std::string>;

/// Reads `MODULE=VERSION`s. Throws InputError.
PlatformModules parseModules(const std::vector<std::string>& settings);

/// What a project says of its runtime.
struct ProjectRuntime {
  std::function<Description()> framework;  ///< may be unset
  int javaRelease = 0;                     ///< 0 for the local Java
  std::vector<osgi::Clause> provided;
};

/// What the runtime provides: the sources that the user names, else the local Java, and XP modules. It is read on first
/// use.
class Platform {
 public:
  /// `systems` take the place of a project's framework.
  Platform(std::vector<std::string> systems, PlatformModules modules, const Indexer& indexer, const Reporter& reporter,
           std::optional<ProjectRuntime> project = {})
      : systems_(std::move(systems)),
        modules_(std::move(modules)),
        project_(std::move(project)),
        indexer_(indexer),
        reporter_(reporter) {}

  [[nodiscard]] const PlatformModules& modules() const { return modules_; }

  [[nodiscard]] bool isOfProject() const { return project_.has_value(); }

  /// Whether neither `--system` nor a project names the runtime. There may be XP modules beside it.
  [[nodiscard]] bool isLocalJava() const { return systems_.empty() && !project_; }

  /// Lays the platform over the catalog if it was named, or if some requirement there could use it. No id changes.
  void addIfSought(ResolveContext& context) const;

  /// Lays the platform over the catalog, unless it is there already.
  void addTo(ResolveContext& context) const;

  [[nodiscard]] const std::vector<Description>& packages() const {
    return packages_.get([&] { return read(); });
  }

 private:
  [[nodiscard]] std::vector<Description> read() const;
  [[nodiscard]] std::vector<Description> readSystems() const;
  [[nodiscard]] Description java() const;
  [[nodiscard]] Description localJava() const;

  std::vector<std::string> systems_;
  PlatformModules modules_;
  std::optional<ProjectRuntime> project_;
  const Indexer& indexer_;
  const Reporter& reporter_;
  Lazy<std::vector<Description>> packages_;
};

}  // namespace farsolve
