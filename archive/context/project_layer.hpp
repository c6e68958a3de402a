#pragma once

#include "archive/context/source_set.hpp"
#include "archive/platform/platform.hpp"
#include "archive/projects/project.hpp"

// A project in the resolver's terms.
namespace farsolve {

/// Nothing if the project does not say what it runs on. Both arguments outlive the result.
std::optional<ProjectRuntime> runtimeOf(const Project& project, const SourceSet& sources);

/// Adds the package that stands for the project, and rules out what the project does.
void addProject(ResolveContext& context, const Project& project, const Policy& policy);

}  // namespace farsolve
