#pragma once

#include <compare>

#include "adl/text/xml.hpp"
#include "resolver/model/package.hpp"

// The installable units of p2's metadata, in OSGi's namespaces: a unit's own name is its `osgi.identity`.
namespace farsolve::p2 {

/// The property in which a package keeps its `<unit>`, as far as it bears on resolving.
inline constexpr const char* unitProperty = "p2.unit";

struct ArtifactKey {
  std::string classifier;
  std::string id;
  std::string version;

  auto operator<=>(const ArtifactKey&) const = default;
};

/// The key of the unit's jar if it is a bundle; else one without a classifier.
ArtifactKey bundleKeyOf(const XmlElement& unit);

/// A bundle without its file, or a feature, group or other unit. Throws InputError if it has no usable name or version.
Description describe(const XmlElement& unit, const std::string& file);

/// Gives a bundle that its manifest describes what only its unit says: the filter, the other units that it requires,
/// and what is not done for it.
void amend(Description& bundle, const XmlElement& unit, const std::string& file);

/// A metadata repository with the one unit that a package was read from.
std::string writeUnit(const Description& package);

}  // namespace farsolve::p2
