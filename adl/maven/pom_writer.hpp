#pragma once

#include "adl/maven/artifact.hpp"

namespace farsolve::maven {

/// A POM that stands alone. Roots record the digest of what this gives, so the bytes for an artifact never change.
std::string writePom(const Artifact& artifact);

}  // namespace farsolve::maven
