#pragma once

#include <farsolve/request.hpp>
#include <functional>
#include <map>

#include "resolver/catalog/catalog.hpp"

namespace farsolve {

struct Installed {
  PackageId id = noId;
  bool askedFor = false;
  bool held = false;

  bool operator==(const Installed&) const = default;
};

/// Packages that cannot all be in one plan, found by checking an answer.
struct Nogood {
  std::vector<PackageId> packages;
  std::string kind;
  std::string text;    ///< a whole clause, such as "A 1.0 and B 1.0 both ship x.txt, with different bytes"
  std::string advice;  ///< what the user could do about it, if anything
};

/// What a request starts from. It is only read, so threads share it.
struct Situation {
  std::shared_ptr<const Catalog> catalog;
  std::vector<Installed> installed;      ///< in listing order
  std::uint64_t generation = 0;          ///< of the root's state
  std::vector<std::string> sourceNames;  ///< by position; a package with a later position is in no source
  Policy defaults;
  std::map<std::string, PackageId> files;  ///< the specs that are paths of package files

  /// If set, finds what outside the catalog stands in the way of a change. Each nogood holds an incoming package.
  std::function<std::vector<Nogood>(std::span<const PackageId> incoming, std::span<const PackageId> outgoing)>
      obstacles;
};

/// A plan in the catalog's terms. Variants are never listed.
struct Resolution {
  std::shared_ptr<const Catalog> catalog;
  std::uint64_t generation = 0;
  std::vector<PackageId> incoming;
  std::vector<PackageId> outgoing;
  std::vector<Installed> after;  ///< the whole root, in listing order
};

}  // namespace farsolve
