#pragma once

#include <span>
#include <string>
#include <vector>

#include "resolver/model/package.hpp"

// What a runtime provides, as bundles see it.
namespace farsolve::osgi {

inline constexpr std::string_view frameworkPackage = "org.osgi.framework";

struct JavaRuntime {
  int release = 0;  ///< such as 17
  std::vector<std::string> packages;
};

/// The operating system and the processor, as `uname` spells them.
struct Host {
  std::string system;
  std::string version;
  std::string processor;
};

/// What Java 17 exports.
JavaRuntime builtInRuntime();

/// What a release of Java exports. One before 8 is taken to have the packages of 8, and one after 17 those of 17.
JavaRuntime standardRuntime(int release);

/// Whether it exports the API of a framework, as only the system bundle may.
bool isFramework(const Description& package);

/// Gives the system bundle what another part of the runtime provides, apart from that part's names.
void addToSystem(Description& system, const Description& part);

/// A bundle named `system.bundle` with the runtime's packages and execution environments.
Description describe(const JavaRuntime& runtime);

Capability nativeCapability(const Host& host);

/// Makes a package part of the platform, which answers to `system.bundle` too.
void makePlatform(Description& package);

/// The R5 index that describes the bundles of a platform. It names the jar of each that has one.
std::string indexOfPlatform(std::span<const Description> bundles);

}  // namespace farsolve::osgi
