#include "archive/formats/stamped_jar.hpp"

#include <fmt/format.h>

#include <set>

#include "adl/classfile/names.hpp"
#include "adl/osgi/platform.hpp"
#include "archive/formats/class_index.hpp"
#include "resolver/model/text.hpp"

namespace farsolve {
namespace {

// Each is a list of Java packages with spaces between them.
constexpr const char* providedKey = "packages";
constexpr const char* importedKey = "imports";

using PackageNames = std::set<std::string>;

void addPackageOf(PackageNames& packages, std::string_view className) {
  std::string name = jvm::javaName(jvm::packageOf(className));
  if (!name.empty() && !contains(name, ' ') && std::ranges::none_of(name, isControl)) packages.insert(std::move(name));
}

PackageNames providedBy(const jvm::ClassIndex& jar) {
  PackageNames packages;
  for (const jvm::ClassInfo& type : jar.classes) addPackageOf(packages, type.name);
  return packages;
}

/// By a fixed list for the JDK, so that an index does not depend on the machine that wrote it.
PackageNames importedBy(const jvm::ClassIndex& jar, const PackageNames& own) {
  std::set<std::string_view> classes;
  for (const jvm::ClassInfo& type : jar.classes) {
    classes.insert(type.super);
    classes.insert(type.interfaces.begin(), type.interfaces.end());
    for (const jvm::Reference& reference : type.references) {
      if (reference.needsOwner() && reference.handled == 0) classes.insert(reference.owner);
      if (reference.use == jvm::Use::assign) classes.insert(reference.descriptor);
    }
  }
  PackageNames packages;
  for (const std::string_view name : classes) {
    if (!contains(jar.optionalPackages, jvm::packageOf(name))) addPackageOf(packages, name);
  }
  std::erase_if(packages, [&, jdk = osgi::builtInRuntime().packages](const std::string& name) {
    return own.contains(name) || name.starts_with("java.") || name.starts_with("jdk.") || name.starts_with("sun.") ||
           contains(jdk, name);
  });
  return packages;
}

std::vector<std::string_view> listed(const TextMap& properties, const char* key) {
  const auto property = properties.find(key);
  return property == properties.end() || property->second.empty() ? std::vector<std::string_view>()
                                                                  : split(property->second, ' ');
}

void addCapability(Description& package, std::string_view name) {
  package.relations.capabilities.push_back({std::string(importSpace), std::string(name), package.version});
}

}  // namespace

void addSignatureRelations(Description& jar, std::string_view bytes) {
  const jvm::ClassIndex classes = indexClasses(bytes, jar.location, usualJavaRelease);
  const PackageNames own = providedBy(classes);
  jar.properties[providedKey] = fmt::to_string(fmt::join(own, " "));
  jar.properties[importedKey] = fmt::to_string(fmt::join(importedBy(classes, own), " "));
  restoreSignatureRelations(jar);
}

void addSignatureCapabilities(Description& bundle, std::string_view bytes) {
  for (const std::string& name : providedBy(indexClasses(bytes, bundle.location, usualJavaRelease)))
    addCapability(bundle, name);
}

TextMap recordedSignatures(const Description& jar) {
  TextMap record = jar.properties;
  std::erase_if(record, [](const auto& property) { return contains(signatureLinks, property.first); });
  return record;
}

void restoreSignatureRelations(Description& jar) {
  for (const std::string_view name : listed(jar.properties, providedKey)) addCapability(jar, name);
  for (const std::string_view name : importsIn(jar.properties))
    jar.relations.requirements.push_back({{{std::string(importSpace), std::string(name)}}});
}

std::vector<std::string_view> importsIn(const TextMap& record) { return listed(record, importedKey); }

bool isStampedJar(const Description& package) { return package.properties.contains(providedKey); }

}  // namespace farsolve
