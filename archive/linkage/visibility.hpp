#pragma once

#include "resolver/plan/selection.hpp"

// Which packages of a plan a package's classes can see, in order, and why.
namespace farsolve {

/// What a conclusion about a plan rests on.
struct Basis {
  std::vector<PackageId> present;
  std::vector<PackageId> absent;
  std::vector<WireRef> wires;

  void add(const Basis& more);
  auto operator<=>(const Basis&) const = default;
};

struct Supplier {
  PackageId package = noId;
  Basis basis;
  std::string imported;  ///< if set, the one Java package that it supplies, which no other supplier then does
  bool exportsOnly = false;
  NeedId need = noId;  ///< of the viewer's own requirement that it meets, if the viewer is no bundle
};

/// Whether a path below the root is that of a jar right in `lib/`.
bool isClassPathJar(std::string_view path);

/// Whether it is no bundle, and has such a jar.
bool isOnClassPath(const PackageView& package);
bool hasClasses(const PackageView& package);

/// The members on the class path, in its order: new ones, those that the context puts in order, then the installed,
/// latest first.
std::vector<PackageId> classPathOf(const Task& task, const Selection& selection);

/// A jar on the class path sees that, behind the compiled classes of a project. A bundle sees along its wires. Any
/// other package sees itself, the best provider of each requirement and theirs in turn, and then the class path and the
/// other unpacked packages.
std::vector<Supplier> suppliersOf(const Task& task, const Selection& selection, PackageId viewer);

/// The bundle whose loader a fragment shares, or else the package itself.
PackageId hostOf(const Catalog& catalog, const Selection& selection, PackageId package);

bool exportsPackage(const PackageView& bundle, std::string_view javaPackage);

}  // namespace farsolve
