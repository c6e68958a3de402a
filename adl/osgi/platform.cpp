#include "adl/osgi/platform.hpp"

#include <fmt/format.h>

#include "adl/osgi/conditions.hpp"
#include "adl/osgi/description.hpp"
#include "adl/osgi/index_writer.hpp"
#include "adl/osgi/spaces.hpp"
#include "resolver/model/text.hpp"

namespace farsolve::osgi {
namespace {

constexpr std::string_view systemName = "system.bundle";
constexpr int lastDottedRelease = 8;  // Java 1.8 was followed by Java 9

Clause named(std::string_view space, std::string_view name, std::string_view type, std::string_view version) {
  return {std::string(space),
          {{std::string(space), {std::string(name)}}, readAttribute(std::string(versionKey(space)), type, version)}};
}

Clause environment(std::string_view name, int firstRelease, int lastRelease) {
  std::string versions;
  for (int release = firstRelease; release <= lastRelease; ++release) {
    versions.append(versions.empty() ? "" : ",").append(release <= lastDottedRelease ? "1." : "");
    versions += std::to_string(release);
  }
  return named(environmentSpace, name, "List<Version>", versions);
}

/// Every name that bundles use for a system or a processor.
std::string aliasesOf(const std::string& name) {
  for (const std::string_view aliases :
       {"x86-64,x86_64,amd64,em64t", "x86,i386,i486,i586,i686,pentium", "AArch64,ARM64", "ARM,arm_le,armv6l,armv7l",
        "PowerPC-64-LE,ppc64le", "MacOSX,Mac OS X,Darwin"}) {
    if (contains(split(lowered(aliases), ','), lowered(name))) return std::string(aliases);
  }
  return name;
}

/// `6.1.0` of `6.1.0-18-amd64`.
std::string leadingVersion(std::string_view text) {
  while (!text.empty() && (!isOsgiVersion(text) || std::ranges::count(text, '.') > 2)) text.remove_suffix(1);
  return std::string(text);
}

void addAlias(Capability& capability) {
  const auto owner = std::ranges::find(capability.attributes, symbolicNameKey, &Attribute::name);
  if (owner == capability.attributes.end() || contains(owner->values, systemName)) return;
  owner->values.emplace_back(systemName);
  owner->list = true;
}

/// The clause that addCapabilities makes this capability of.
Clause asClause(const Capability& capability) {
  Clause clause{capability.space, capability.attributes};
  const auto lacks = [&](std::string_view key) {
    return std::ranges::count(clause.attributes, key, &Attribute::name) == 0;
  };
  if (!capability.name.empty() && lacks(capability.space))
    clause.attributes.push_back({capability.space, {capability.name}});
  if (const std::string key(versionKey(capability.space)); !capability.version.empty() && lacks(key))
    clause.attributes.push_back({key, {capability.version}, ValueType::version});
  if (!capability.uses.empty()) clause.directives["uses"] = capability.uses;
  if (!capability.mandatory.empty())
    clause.directives["mandatory"] = fmt::to_string(fmt::join(capability.mandatory, ","));
  return clause;
}

}  // namespace

Description describe(const JavaRuntime& runtime) {
  Resource resource;
  std::vector<Clause>& offered = resource.capabilities;
  for (const std::string_view space : {identitySpace, bundleSpace, hostSpace}) {
    offered.push_back(named(space, systemName, "Version", std::to_string(runtime.release)));
  }
  offered.push_back(environment("JavaSE", 0, runtime.release));
  for (const std::string_view profile : {"JavaSE/compact1", "JavaSE/compact2", "JavaSE/compact3"}) {
    offered.push_back(environment(profile, lastDottedRelease, runtime.release));
  }
  offered.push_back(environment("OSGi/Minimum", 0, 2));
  offered.push_back(environment("JRE", 0, 1));
  for (const std::string& package : runtime.packages)
    offered.push_back(named(javaPackageSpace, package, "Version", "0"));
  return describe(resource, "");
}

Capability nativeCapability(const Host& host) {
  const std::string space(nativeSpace);
  Capability native{
      .space = space,
      .attributes = {readAttribute(space + ".osname", "List", aliasesOf(host.system)),
                     readAttribute(space + ".osversion", "Version", leadingVersion(host.version)),
                     readAttribute(space + ".processor", "List", aliasesOf(host.processor)),
                     {space + ".language", {"en"}},
                     // A selection-filter sees the framework's properties.
                     {"org.osgi.framework.os.name", {host.system}},
                     {"org.osgi.framework.os.version", {leadingVersion(host.version)}},
                     {"org.osgi.framework.processor", {std::string(split(aliasesOf(host.processor), ',').front())}},
                     {"org.osgi.framework.language", {"en"}}}};
  for (const auto& [key, value] : withTargetDefaults({})) native.attributes.push_back({key, {value}});
  return native;
}

bool isFramework(const Description& package) {
  return std::ranges::any_of(package.relations.capabilities, [](const Capability& each) {
    return each.space == javaPackageSpace && each.name == frameworkPackage;
  });
}

void addToSystem(Description& system, const Description& part) {
  std::ranges::copy_if(part.relations.capabilities, std::back_inserter(system.relations.capabilities),
                       [](const Capability& each) { return !namesPackages(each.space); });
}

void makePlatform(Description& package) {
  package.platform = true;
  package.files.clear();
  package.relations.requirements.clear();  // a runtime that is there has what it needs
  package.variants.clear();
  package.formatData.clear();
  package.defect.clear();
  std::vector<Capability> aliases;
  for (Capability& capability : package.relations.capabilities) {
    addAlias(capability);
    if ((capability.space == bundleSpace || capability.space == hostSpace) && capability.name != systemName) {
      aliases.emplace_back(capability).name = systemName;
    }
  }
  for (Capability& alias : aliases) appendOnce(package.relations.capabilities, std::move(alias));
}

std::string indexOfPlatform(std::span<const Description> bundles) {
  std::vector<std::string> elements;
  for (const Description& bundle : bundles) {
    Resource resource;
    std::ranges::transform(bundle.relations.capabilities, std::back_inserter(resource.capabilities), asClause);
    elements.push_back(
        writeResource(resource, {bundle.digest.empty() ? "" : bundle.location, bundle.digest, bundle.size}));
  }
  return writeIndex(elements);
}

}  // namespace farsolve::osgi
