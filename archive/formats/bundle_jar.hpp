#pragma once

#include <optional>

#include "adl/osgi/resource.hpp"
#include "resolver/model/package.hpp"

namespace farsolve {

inline constexpr std::string_view jarExtension = ".jar";

/// What the manifest of a jar says; nothing if the jar is no bundle. Throws InputError.
std::optional<osgi::Resource> readBundleManifest(std::string_view bytes, const std::string& file);

/// The bundle in a jar, as a package; nothing if the jar is no bundle.
std::optional<Description> readBundleJar(std::string_view bytes, const std::string& file);

/// The bytes of a bundle's jar. Throws InputError if there is none, or it is not the one that was described.
std::string fetchBundleJar(const Description& bundle);

/// With a Java package behind it, the key of a property: the tests, one a line, that the import of a bundle in an index
/// is taken to have. Fetching the jar confirms them, or is a RefusalError.
inline constexpr std::string_view assumedPrefix = "assumed ";

}  // namespace farsolve
