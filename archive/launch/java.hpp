#pragma once

#include <filesystem>
#include <optional>
#include <span>
#include <string>
#include <vector>

// The `java` command.
namespace farsolve {

struct Start {
  std::vector<std::string> classPath;
  std::vector<std::string> properties;  ///< as flags
  std::vector<std::string> words;       ///< what follows the class path
};

/// Throws EnvironmentError if there is no Java.
std::vector<std::string> commandFor(const Start& start);

/// The absolute paths of these jars, and of those in these folders. Throws InputError.
std::vector<std::string> jarsAt(std::span<const std::filesystem::path> paths);

/// The Main-Class of a jar, if it has one. Throws InputError.
std::optional<std::string> mainClassOf(const std::string& jar);

}  // namespace farsolve
