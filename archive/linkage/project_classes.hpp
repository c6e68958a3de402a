#pragma once

#include "adl/classfile/class_info.hpp"
#include "resolver/catalog/package_view.hpp"

// The classes that a build tool has compiled for a project. They are what the project uses of its dependencies.
namespace farsolve {

void setCompiledFolders(Description& project, const std::vector<std::string>& folders);

bool isCompiledProject(const PackageView& package);

/// It changes with any of the files. Throws InputError.
std::string compiledFingerprint(const PackageView& project);

/// Throws InputError.
jvm::ClassIndex readCompiledClasses(const PackageView& project, unsigned release);

}  // namespace farsolve
