#pragma once

#include <filesystem>
#include <optional>

#include "adl/osgi/platform.hpp"
#include "archive/platform/module_image.hpp"

namespace farsolve {

/// The two files of a Java installation that tell what it provides.
struct Jdk {
  std::filesystem::path release;
  std::filesystem::path image;
};

/// The JDK in `$JAVA_HOME`, or else that of the first `java` on the PATH.
std::optional<Jdk> findJdk();

/// The Java version in the text of a `release` file. Throws InputError, also for Java 8.
int releaseIn(std::string_view text);

/// The Java packages that a module exports to all, with dots. Throws an InputError that has no place yet.
std::vector<std::string> exportsOf(const ModuleImage& image, std::string_view module);

/// Starts no JVM. Throws InputError, also for Java 8.
osgi::JavaRuntime readJdk(const Jdk& jdk);

}  // namespace farsolve
