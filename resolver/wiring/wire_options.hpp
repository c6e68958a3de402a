#pragma once

#include <unordered_map>

#include "resolver/wiring/wire_ref.hpp"

// The ways in which a requirement can be wired, and which fragments fit which hosts. A fragment attaches to every host
// of a plan that it fits, unless a newer version of it fits that host too.
namespace farsolve {

/// The hosts that a fragment fits, best first; none for any other package.
std::vector<PackageId> hostsOf(const Catalog& catalog, PackageId fragment);

/// The newer versions of a fragment that fit one of its hosts.
std::vector<PackageId> displacersOf(const Catalog& catalog, PackageId fragment, PackageId host);

/// Whether a capability of a fragment becomes its host's, as all but its identity do.
bool isHosted(const Catalog& catalog, const WireRef& wire);

/// Every wire for the same requirement to the same provider: one for each of its hosts, and for each of its matching
/// capabilities that brings other `uses`.
std::vector<WireRef> optionsLike(const Catalog& catalog, const WireRef& wire);

/// Whether the requirement could be wired in another way, in any plan.
bool hasRivals(const Catalog& catalog, const WireRef& wire);

/// The fragments that fit each host. It searches the catalog when it is first asked.
class FragmentIndex {
 public:
  explicit FragmentIndex(const Catalog& catalog) : catalog_(catalog) {}

  std::span<const PackageId> fragmentsOf(PackageId host);

 private:
  const Catalog& catalog_;
  std::unordered_map<PackageId, std::vector<PackageId>> fragments_;
  bool isFilled_ = false;
};

}  // namespace farsolve
