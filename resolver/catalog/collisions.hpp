#pragma once

#include <vector>

#include "resolver/catalog/package_view.hpp"

namespace farsolve {

/// Two packages that ship different bytes at one path, or a file where the other has a folder.
struct Collision {
  PackageId first;
  PackageId second;
  std::string_view path;
  bool withFolder;  ///< at this path or another, so that neither can stand in front
};

/// Each colliding pair once, with the first path that they collide at.
std::vector<Collision> findCollisions(std::span<const PackageView> packages);

/// The packages that take part in some collision, without the cost of listing pairs.
std::vector<PackageId> findContested(std::span<const PackageView> packages);

}  // namespace farsolve
