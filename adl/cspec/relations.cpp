#include "adl/cspec/relations.hpp"

#include <fmt/format.h>

#include "adl/osgi/spaces.hpp"
#include "resolver/model/range.hpp"
#include "resolver/model/text.hpp"

namespace farsolve::cspec {
namespace {

using Op = Filter::Op;

constexpr const char* fragmentType = "osgi.fragment";
constexpr const char* identityTypeKey = "type";
constexpr const char* exporterTypeKey = "component-type";  // an export may have a `type` of its own

/// Buckminster takes the type of a cspec that states none from where it was found, so it passes for the usual ones.
Attribute typeAttribute(const char* key, const Component& component) {
  if (!component.type.empty()) return {key, {component.type}};
  return {key, {"buckminster", bundleType, featureType, "jar", "maven"}, ValueType::string, true};
}

void addIdentity(Relations& relations, const Component& component) {
  const auto offer = [&](std::string_view space, std::vector<Attribute> attributes) {
    relations.capabilities.push_back({.space = std::string(space),
                                      .name = component.name,
                                      .version = component.version,
                                      .attributes = std::move(attributes)});
  };
  offer(identitySpace, {typeAttribute(identityTypeKey, component)});
  // A feature often has the name of one of its bundles.
  if (component.type != featureType) offer(bundleSpace, {});
}

Requirement requirementOf(std::string_view space, const Import& wanted) {
  const Filter filter = simplified(wanted.constraint);
  return {.alternatives = {{std::string(space), wanted.name, wanted.range, alwaysHolds(filter) ? "" : filter.text()}},
          .kind = space == javaPackageSpace ? Kind::loose : Kind::plain,
          .optional = wanted.optional,
          .file = wanted.origin.file,
          .line = wanted.origin.line};
}

void addExport(Relations& relations, const Component& component, const Export& exported, const Traits& traits) {
  Capability capability{std::string(javaPackageSpace), exported.name, traits.version};
  capability.attributes = {{std::string(osgi::symbolicNameKey), {component.name}},
                           typeAttribute(exporterTypeKey, component)};
  if (!component.version.empty()) {
    capability.attributes.push_back({std::string(bundleVersionKey), {component.version}, ValueType::version});
  }
  Import substitute{.name = exported.name, .range = osgi::toRange(traits.version), .origin = exported.origin};
  for (const auto& [key, property] : traits.properties) {
    capability.attributes.push_back({key, {property.value}});
    if (!property.mandatory) continue;
    capability.mandatory.push_back(key);
    substitute.constraint.operands.push_back({Op::equal, key, property.value});
  }
  relations.capabilities.push_back(std::move(capability));
  if (exported.imported) relations.requirements.push_back(requirementOf(javaPackageSpace, substitute));
}

void addMember(Relations& relations, const Component& component, const Member& member) {
  const Traits traits = member.self.traits.over({component.version});
  addExport(relations, component, member.self, traits);
  for (const Export& define : member.defines) addExport(relations, component, define, define.traits.over(traits));
}

Requirement componentRequirement(const Dependency& dependency) {
  Import wanted{dependency.name, dependency.range, {}, dependency.optional, dependency.origin};
  if (dependency.type.empty()) {
    Requirement requirement = requirementOf(definitionSpace, wanted);
    requirement.alternatives.push_back({std::string(identitySpace), wanted.name, wanted.range});
    return requirement;
  }
  wanted.constraint = {.op = Op::any, .operands = {{Op::equal, identityTypeKey, dependency.type}}};
  if (dependency.type == bundleType) wanted.constraint.operands.push_back({Op::equal, identityTypeKey, fragmentType});
  return requirementOf(identitySpace, wanted);
}

/// What the dependency asks of the component behind each export. Whatever suits a bundle suits `osgi.bundle`.
Filter exporterOf(const Dependency& dependency) {
  Filter all;
  if (!dependency.name.empty()) {
    all.operands.push_back({Op::equal, std::string(osgi::symbolicNameKey), dependency.name});
    // Only bundles stand side by side. For other versions, the requirement on the component settles it.
    if (dependency.order == VersionOrder::osgi) {
      all.operands.push_back(Range::parse(dependency.range).asFilter(bundleVersionKey));
    }
  } else if (!dependency.type.empty() && dependency.type != bundleType) {
    all.operands.push_back({Op::equal, exporterTypeKey, dependency.type});
  }
  return all;
}

void addDependency(Relations& relations, const Dependency& dependency, const Properties& properties) {
  const Filter remainder = remainderOf(dependency.filter, properties);
  if (dependency.imports.empty() ? !dependency.filter.matches(properties) : neverHolds(remainder)) return;
  if (!dependency.name.empty()) relations.requirements.push_back(componentRequirement(dependency));
  for (Import import : dependency.imports) {
    import.constraint = {.operands = { import.constraint, remainder, exporterOf(dependency) }};
    import.optional |= dependency.optional;
    relations.requirements.push_back(requirementOf(javaPackageSpace, import));
  }
}

}  // namespace

Relations relationsOf(const Component& component, const Properties& properties) {
  Relations relations;
  addIdentity(relations, component);
  for (const Dependency& dependency : component.dependencies) {
    if (!contains(component.generated, dependency.name)) addDependency(relations, dependency, properties);
  }
  for (const Member& member : component.members) {
    if (member.isPublic && member.filter.matches(properties)) addMember(relations, component, member);
  }
  return relations;
}

std::string defectOf(const Component& component, const Properties& properties) {
  return component.filter.matches(properties) ? "" : onlyFor(component.filter, properties);
}

std::set<std::string> keysOf(const Component& component) {
  std::set<std::string> keys;
  collectKeys(component.filter, keys);
  for (const Dependency& dependency : component.dependencies) collectKeys(dependency.filter, keys);
  for (const Member& member : component.members) collectKeys(member.filter, keys);
  return keys;
}

}  // namespace farsolve::cspec
