#pragma once

#include <unordered_map>

#include "resolver/wiring/wire_options.hpp"

namespace farsolve {

using NameId = std::uint32_t;

/// Numbers the Java packages that bundles speak of, so that the rounds of one solve read each text once.
class JavaPackageIds {
 public:
  explicit JavaPackageIds(const Catalog& catalog) : catalog_(catalog), fragments_(catalog) {}

  struct Export {
    NameId name;
    const CapabilityRecord* capability;
  };

  const std::vector<Export>& exportsOf(PackageId package);
  const std::vector<NameId>& usesOf(const CapabilityRecord& capability);

  /// The Java package that a requirement imports, or noId.
  NameId importOf(const PackageView& package, const RequirementRecord& requirement);

  [[nodiscard]] std::string_view text(NameId name) const { return texts_[name]; }

  /// The fragments of the catalog that could change where a host gets a Java package from.
  std::vector<PackageId> fragmentsTouching(PackageId host, NameId name);

 private:
  NameId intern(std::string_view name);

  const Catalog& catalog_;
  std::unordered_map<std::string_view, NameId> ids_;
  std::vector<std::string_view> texts_;
  IdMap imports_;
  FragmentIndex fragments_;
  std::unordered_map<PackageId, std::vector<Export>> exports_;
  std::unordered_map<const CapabilityRecord*, std::vector<NameId>> uses_;
};

}  // namespace farsolve
