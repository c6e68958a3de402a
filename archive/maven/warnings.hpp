#pragma once

#include <farsolve/verdict.hpp>

#include "archive/maven/layers.hpp"

namespace farsolve {

/// Names each artifact that the plan leaves older than a wish for it, and each that keeps its place against the policy.
void addMavenWarnings(Plan& plan, const Request& request);

/// An upgrade goes by versions, so this names each snapshot that it passes over although there is a new build.
void warnOfNewBuilds(Plan& plan, const Request& request, const MavenLayers& layers);

}  // namespace farsolve
