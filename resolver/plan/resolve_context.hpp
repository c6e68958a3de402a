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
  std::uint64_t arrival = 0;  ///< a later package stands in front, on the class path and where files collide
  bool overriding = false;    ///< the ranges that other packages put on its name are set aside
  std::string within;         ///< the range in which a held package may move; empty if it may not

  bool operator==(const Installed&) const = default;
};

/// A jar that the author of a package compiled it with, whether or not a plan takes it.
struct CompiledWith {
  std::string name;
  std::string version;
  std::string file;         ///< empty if it is not at hand
  bool isOptional = false;  ///< the package does not pass it on to those who depend on it
};

/// The version or range that a package's own file declares for a name. It is for formats such as Maven's, whose
/// requirements enter the catalog with the version that was chosen instead. Empty for all other packages.
using WishReader = std::function<std::string(const PackageView& package, std::string_view name)>;

class LazyRule;

/// The solver's input apart from the request: the packages there are, and those that are installed. It is only read,
/// so threads share it.
struct ResolveContext {
  std::shared_ptr<const Catalog> catalog;
  std::vector<Installed> installed;      ///< in listing order
  std::uint64_t generation = 0;          ///< of the root's state
  std::vector<std::string> sourceNames;  ///< by position; a package with a later position is in no source
  Policy defaults;
  std::map<std::string, PackageId> files;  ///< the specs that are paths of package files or projects

  /// Whether the source at a position is allowed to offer a name. Unset if all are.
  std::function<bool(std::size_t source, std::string_view name)> mayOffer;

  /// All the versions that a source has of a name, where the catalog holds only some of them. May be unset.
  std::function<std::vector<std::string>(const Atom&)> listVersions;

  /// What a package was compiled with, if its source can tell. May be unset.
  std::function<std::optional<std::vector<CompiledWith>>(const PackageView&)> compiledWith;

  WishReader wishOf = [](const PackageView&, std::string_view) { return std::string(); };

  /// Rules about what the catalog does not know, such as the files in the root. They are checked in this order.
  std::vector<std::shared_ptr<const LazyRule>> rules;

  /// Names that a plan puts at the front of the class path in this order, if it has them, and whether or not they are
  /// installed already. Only other newcomers stand before them.
  std::vector<std::string> classPathOrder;

  /// Sets of names that one publisher has chosen to stand on a class path together, each sorted. Their classes may
  /// collide.
  std::vector<std::vector<std::string>> closures;
};

/// A plan in the catalog's terms. Variants are never listed.
struct Resolution {
  std::shared_ptr<const Catalog> catalog;
  std::uint64_t generation = 0;
  std::vector<PackageId> incoming;
  std::vector<PackageId> outgoing;
  std::vector<Installed> after;            ///< the whole root, in listing order
  std::shared_ptr<const Request> request;  ///< to resolve again, if the plan waits for downloads

  /// What the request said about providers, and the members that it named.
  std::map<std::string, std::string> providers;
  std::vector<std::string> prefer;
  std::vector<PackageId> named;

  std::vector<PackageId> projects;        ///< what the plan was made for, but does not install
  std::vector<PackageId> classPathOrder;  ///< the members that `ResolveContext::classPathOrder` names
};

}  // namespace farsolve
