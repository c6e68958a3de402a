#pragma once

#include <farsolve/verdict.hpp>
#include <string>
#include <vector>

#include "resolver/catalog/catalog.hpp"

// The words for packages and requirements, shared by explanations, warnings and pictures.
namespace farsolve {

/// "a", "a and b", "a, b and c"; past `most`, "a, b and 7 more".
std::string listOf(const std::vector<std::string>& items, std::size_t most = 4, std::string_view last = "and");

enum class Folding : std::uint8_t {
  full,       ///< "1.0", "1.0 and 2.0", or "1.0 to 1.4 (5 versions)"
  brief,      ///< for a sentence: no count unless versions in between are left out, and nothing for all of many
  bracketed,  ///< for a list of names: "(1.0 and 2.0)"
};

/// `name` is the package whose versions they are, or empty.
std::string foldVersions(const Catalog& catalog, std::string_view name, VersionOrder order,
                         std::vector<std::string_view> versions, Folding folding = Folding::full);

/// "Core 1.0 and 1.1", or "Core (1.0 and 1.1) and Util 2.0". Variants go by the name of their owner.
std::string foldPackages(const Catalog& catalog, std::vector<PackageId> packages, Folding folding = Folding::full);

/// Whether foldPackages would speak of more than one name.
bool haveSeveralNames(const Catalog& catalog, std::span<const PackageId> packages);

/// Whether foldPackages would list several names or versions, so that the verb after them is plural.
bool takesPlural(const Catalog& catalog, std::span<const PackageId> packages, Folding folding = Folding::full);

/// "contains", or for several subjects "contain".
std::string_view verbOf(Kind kind, bool plural = false);

/// The verb of a requirement's kind, except that a bundle "imports" and a fragment "attaches to".
std::string_view verbOf(const RequirementRecord& requirement, bool plural = false);

/// Without those that only repeat the one before for packages of other formats.
std::vector<Atom> distinctInWords(std::span<const Atom> alternatives);

/// "interface log.Api [1,2)", "package p with (status=draft)", or "a or b >= 2".
std::string describe(std::span<const Atom> alternatives);

/// "needs interface log.Api [1,2)"
std::string describe(const Catalog& catalog, const RequirementRecord& requirement);

/// " (in place of the 1.0 that it declares)", to follow the version that a requirement got; empty without a wish.
std::string inPlaceOfWish(std::string_view wish);

/// For people: a very deep tree has one line in the place of its middle levels.
std::vector<TreeLine> shortened(std::span<const TreeLine> tree);

/// A proof also has one line in the place of its later branches, where there are very many. It does not
/// repeat a long sentence of its summary.
std::vector<TreeLine> shortened(const Reason& reason);

}  // namespace farsolve
