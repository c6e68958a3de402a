#pragma once

#include <optional>

#include "adl/jar/manifest.hpp"
#include "adl/osgi/resource.hpp"

namespace farsolve::osgi {

/// What a manifest's headers provide and require, identity first; nothing if it has no Bundle-SymbolicName.
/// A malformed header becomes the resource's defect, which names `file`. Throws InputError if it spoils the identity.
std::optional<Resource> readBundle(const Manifest& manifest, const std::string& file);

}  // namespace farsolve::osgi
