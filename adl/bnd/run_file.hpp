#pragma once

#include "adl/bnd/instructions.hpp"
#include "resolver/model/package.hpp"

// What a `.bndrun` asks for.
namespace farsolve::bnd {

inline constexpr std::string_view runFileExtension = ".bndrun";

/// An entry of `-runrequires`.
struct RunRequirement {
  Requirement requirement;
  std::string effective;    ///< the time at which it counts; empty for always
  bool isMultiple = false;  ///< every bundle that matches is wanted
};

struct Runtime {
  std::optional<Requirement> framework;
  int javaRelease = 0;                 ///< 0 for the local Java
  std::vector<osgi::Clause> provided;  ///< what the system bundle has besides the framework's and Java's

  [[nodiscard]] bool isStated() const { return framework || javaRelease != 0 || !provided.empty(); }
};

struct RunFile {
  std::vector<std::string> sources;  ///< paths and URLs
  std::vector<RunRequirement> requirements;
  std::vector<Requirement> blacklist;
  std::vector<std::string> effective;  ///< as `Policy::effective`
  std::vector<std::string> preferences;
  Runtime runtime;
};

/// Warns of each instruction that may bear on resolving and is not understood. Throws InputError.
RunFile readRunFile(const std::string& file, const Environment& environment);

/// `-runproperties`, and the properties that make a framework provide the system's packages and capabilities.
TextMap frameworkProperties(const std::string& file, const Environment& environment);

}  // namespace farsolve::bnd
