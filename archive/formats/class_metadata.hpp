#pragma once

#include "adl/classfile/class_info.hpp"
#include "adl/jar/manifest.hpp"

// What the other files of an archive say about its classes. The JVM or a framework is the one to refuse them if they
// are malformed; here they then say nothing.
namespace farsolve {

/// Whether an entry is a service file or a declaration of OSGi components.
bool namesClasses(std::string_view entry);

void addNamedClasses(jvm::ClassIndex& classIndex, std::string_view entry, std::string bytes);

/// Java agents hide a class from the class path by its extension, in order to put it into another loader themselves.
void addIfDisguised(jvm::ClassIndex& classIndex, std::string_view entry);

/// Entry points, optional imports and the `Class-Path`.
void addManifestFacts(jvm::ClassIndex& classIndex, const Manifest& manifest);

}  // namespace farsolve
