#pragma once

#include <string>
#include <string_view>

#include "resolver/model/spaces.hpp"

// OSGi's names and notations. The namespaces that the resolver knows too are in resolver/model/spaces.hpp.
namespace farsolve::osgi {

inline constexpr std::string_view formatName = "osgi";
inline constexpr std::string_view unitFormatName = "p2";  ///< of a unit that is no bundle
inline constexpr std::string_view contentSpace = "osgi.content";
inline constexpr std::string_view symbolicNameKey = "bundle-symbolic-name";
inline constexpr std::string_view symbolicNameHeader = "Bundle-SymbolicName";
inline constexpr std::string_view oldVersionKey = "specification-version";

/// A requirement in it stands for `Eclipse-PlatformFilter`, and is put to the properties of the target.
inline constexpr std::string_view platformSpace = "eclipse.platform";

/// How the defects start that are the bundle's own, and the one of these that a platform may have.
inline constexpr std::string_view malformedDefect = "is malformed";
inline constexpr std::string_view refusedDefect = "is refused by a framework";

constexpr bool isWiringSpace(std::string_view space) { return space.starts_with("osgi.wiring."); }

/// Whether a capability that states no version has 0.0.0.
constexpr bool isVersionedSpace(std::string_view space) { return isWiringSpace(space) || space == identitySpace; }

/// Throws InputError unless the name can be part of the name of a file.
void checkSymbolicName(std::string_view name);

/// `1.2` as `1.2.0`. Throws InputError if it is no OSGi version.
std::string canonicalVersion(std::string_view text);

/// An OSGi range in the syntax of Range: a bare version means that or newer. Throws InputError.
std::string toRange(std::string_view text);

}  // namespace farsolve::osgi
