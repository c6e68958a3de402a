#pragma once

#include <string_view>

// The namespaces that the resolver has words or rules for.
namespace farsolve {

inline constexpr std::string_view definitionSpace = "definition";
inline constexpr std::string_view cudfSpace = "package";
inline constexpr std::string_view sbazSpace = "sbaz";
inline constexpr std::string_view moduleSpace = "module";

/// Its names are `group:artifact` or `group:artifact:classifier`.
inline constexpr std::string_view mavenSpace = "maven";

/// The namespace that `itf:` specs and `--provider` speak of.
inline constexpr std::string_view interfaceSpace = "interface";

/// A hidden capability in it says that a composite binds a client interface of another package; see bindings.hpp.
inline constexpr std::string_view bindingSpace = "binding";

/// The namespace that `export:` specs and `uses` constraints speak of.
inline constexpr std::string_view javaPackageSpace = "osgi.wiring.package";

/// The Java packages that a stamped jar has and imports; see imports.hpp.
inline constexpr std::string_view importSpace = "java.package";

inline constexpr std::string_view bundleSpace = "osgi.wiring.bundle";
inline constexpr std::string_view hostSpace = "osgi.wiring.host";
inline constexpr std::string_view identitySpace = "osgi.identity";
inline constexpr std::string_view environmentSpace = "osgi.ee";
inline constexpr std::string_view nativeSpace = "osgi.native";

inline constexpr std::string_view bundleVersionKey = "bundle-version";

/// Whether the names in a namespace are those of packages, rather than of things that packages provide.
constexpr bool namesPackages(std::string_view space) {
  return space.empty() || space == definitionSpace || space == cudfSpace || space == identitySpace ||
         space == bundleSpace || space == hostSpace || space == sbazSpace || space == moduleSpace ||
         space == mavenSpace;
}

/// The namespace of a package that an author requires by name alone: a colon marks a Maven artifact.
constexpr std::string_view spaceOfName(std::string_view name, std::string_view usual) {
  return name.find(':') == std::string_view::npos ? usual : mavenSpace;
}

/// What a filter calls the version of a capability. It calls the name by the namespace.
constexpr std::string_view versionKey(std::string_view space) {
  return space == bundleSpace || space == hostSpace ? bundleVersionKey : "version";
}

}  // namespace farsolve
