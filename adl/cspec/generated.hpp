#pragma once

#include "adl/cspec/component.hpp"
#include "adl/cspec/reader.hpp"

// The components that have no cspec: Buckminster makes one up from a bundle's manifest, or from a `feature.xml`.
namespace farsolve::cspec {

inline constexpr std::string_view featureFile = "feature.xml";

bool isManifestPath(std::string_view file);
bool isFeaturePath(std::string_view file);

/// Whether such a file is that of a bundle or of an Eclipse feature. Throws InputError if it cannot be read.
bool describesComponent(const Document& document);

/// Throws InputError.
Component generate(const Document& document);

/// A feature may have the name of one of its bundles, and then is called as p2 calls it.
std::string packageNameOf(const Component& component);

}  // namespace farsolve::cspec
