#pragma once

#include <farsolve/package_source.hpp>
#include <map>
#include <set>

#include "archive/io/draft.hpp"
#include "resolver/catalog/catalog.hpp"

namespace farsolve {

/// Packages that came as bytes, held in a temporary folder until they are installed.
class Download {
 public:
  /// `name` is what the package is called by its source and by errors.
  void add(const std::string& name, std::string_view content);

  /// Adds a package and every candidate for a dependency that `present` does not meet, recursively.
  void addWithCandidates(const std::string& name, const PackageSource& source, const Catalog& present);

  /// In the order in which they were added.
  [[nodiscard]] const std::vector<Description>& packages() const { return packages_; }

  /// Makes a policy follow the answers of `findPackages`.
  void steer(Policy& policy, const Catalog& present) const;

 private:
  /// Returns its position.
  std::size_t fetch(const std::string& name, const PackageSource& source);
  void fetchProviders(const Atom& interface, const PackageSource& source);
  void fetchDependency(std::size_t dependent, const Atom& needed, const PackageSource& source);

  TemporaryFolder folder_;
  std::vector<Description> packages_;
  std::vector<std::string> names_;  ///< of `packages_`
  std::map<std::string, std::size_t> positions_;
  std::vector<std::string> preferred_;
  std::map<std::string, std::set<std::string>> providers_;  ///< package names by signature
};

}  // namespace farsolve
