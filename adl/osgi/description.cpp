#include "adl/osgi/description.hpp"

#include <fmt/format.h>

#include "adl/osgi/conditions.hpp"
#include "adl/osgi/lift.hpp"
#include "adl/osgi/spaces.hpp"
#include "adl/text/placed.hpp"
#include "resolver/model/spec.hpp"
#include "resolver/model/text.hpp"

namespace farsolve::osgi {
namespace {

std::vector<std::string> namesIn(std::string_view list) {
  std::vector<std::string> names;
  for (const std::string_view name : split(list, ',')) {
    if (!trimmed(name).empty()) names.emplace_back(trimmed(name));
  }
  return names;
}

bool isOlder(const std::string& left, const std::string& right) {
  return compareVersions(VersionOrder::osgi, left, right) < 0;
}

/// Leaves an attribute out of `attributes` if the name or the version says all that it does.
Capability capabilityOf(const Clause& clause) {
  Capability capability{.space = clause.space, .version = isVersionedSpace(clause.space) ? "0.0.0" : ""};
  for (const Attribute& attribute : clause.attributes) {
    const bool isName = attribute.name == clause.space && attribute.type == ValueType::string;
    const bool isVersion = attribute.name == versionKey(clause.space) && attribute.type == ValueType::version;
    if (isVersion && !attribute.values.empty()) capability.version = std::ranges::max(attribute.values, isOlder);
    if (attribute.list || (!isName && !isVersion)) capability.attributes.push_back(attribute);
  }
  for (const std::string& package : namesIn(clause.directive("uses"))) {
    capability.uses.append(capability.uses.empty() ? "" : ",").append(package);
  }
  if (isWiringSpace(clause.space)) capability.mandatory = namesIn(clause.directive("mandatory"));
  return capability;
}

Visibility visibilityOf(const Clause& clause) {
  if (clause.space == javaPackageSpace) return Visibility::package;
  if (clause.space == hostSpace) return Visibility::host;
  if (clause.space != bundleSpace) return Visibility::none;
  return clause.directive("visibility") == "reexport" ? Visibility::reexport : Visibility::exports;
}

Description identify(const Resource& resource, const std::string& file) {
  const auto identity = std::ranges::find(resource.capabilities, identitySpace, &Clause::space);
  if (identity == resource.capabilities.end()) throw InputError("a resource has no osgi.identity capability");
  return placed(file, identity->line, [&] {
    const std::string_view version = identity->value("version");
    checkSymbolicName(identity->value(identitySpace));
    return Description{.name = std::string(identity->value(identitySpace)),
                       .version = canonicalVersion(version.empty() ? "0" : version),
                       .format = std::string(formatName),
                       .order = VersionOrder::osgi,
                       .singleton = identity->directive("singleton") == "true",
                       .wired = true,
                       .location = file,
                       .descriptor = file};
  });
}

}  // namespace

void addCapabilities(const Clause& clause, Description& bundle) {
  Capability capability = capabilityOf(clause);
  // A framework adds these to every export, but some indexers leave them out.
  if (clause.space == javaPackageSpace && clause.value(symbolicNameKey).empty()) {
    capability.attributes.push_back({std::string(symbolicNameKey), {bundle.name}});
  }
  if (clause.space == javaPackageSpace && clause.value(bundleVersionKey).empty()) {
    capability.attributes.push_back({std::string(bundleVersionKey), {bundle.version}, ValueType::version});
  }
  const auto names = std::ranges::find(clause.attributes, clause.space, &Attribute::name);
  if (names == clause.attributes.end() || names->values.size() <= 1) {
    capability.name = clause.value(clause.space);
    return bundle.relations.capabilities.push_back(std::move(capability));
  }
  for (const std::string& name : names->values) bundle.relations.capabilities.emplace_back(capability).name = name;
}

Requirement requirementOf(const Clause& clause) {
  const std::string_view filter = clause.directive("filter");
  const bool byName = clause.space == bundleSpace || clause.space == hostSpace || clause.space == identitySpace;
  return {.alternatives =
              filter.empty() ? std::vector<Atom>{{clause.space}} : liftAtoms(clause.space, Filter::parse(filter)),
          .kind = clause.directive(cardinalityKey) == "none" ? Kind::conflict
                  : byName                                   ? Kind::plain
                                                             : Kind::loose,
          .optional = clause.directive("resolution") == "optional",
          .line = clause.line,
          .visibility = visibilityOf(clause),
          .greedy = clause.directive(greedyKey) == "true"};
}

Description describe(const Resource& resource, const std::string& file) {
  Description bundle = identify(resource, file);
  addClauses(resource, file, bundle);
  return bundle;
}

void addClauses(const Resource& resource, const std::string& file, Description& bundle) {
  std::string defect = resource.defect;
  Resource conditional;
  for (const Clause& clause : resource.capabilities) {
    if (clause.space == contentSpace) continue;
    if (isConditional(clause)) {
      conditional.capabilities.emplace_back(clause).directives.erase(conditionDirective);
    } else {
      addCapabilities(clause, bundle);
    }
  }
  for (const Clause& clause : resource.requirements) {
    if (clause.directive("resolution") == "dynamic") continue;
    try {
      Requirement requirement = requirementOf(clause);
      if (clause.directives.contains(conditionDirective)) Filter::parse(clause.directive(conditionDirective));
      isConditional(clause) ? conditional.requirements.push_back(clause)
                            : bundle.relations.requirements.push_back(std::move(requirement));
    } catch (const InputError& error) {
      // A framework never reads the filter of another time.
      const bool counts = clause.directive("effective").empty() || !isConditional(clause);
      if (defect.empty() && counts)
        defect = InputError({file, clause.line}, clause.space + ": " + error.cause()).what();
    }
  }
  if (!resource.refusal.empty()) bundle.defect = fmt::format("{} ({})", refusedDefect, resource.refusal);
  if (!defect.empty()) bundle.defect = fmt::format("{} ({})", malformedDefect, defect);
  addConditionals(bundle, conditional);
}

void setContent(Description& bundle, std::string location, std::string digest) {
  bundle.files = {{"lib/" + joinVersion(bundle.name, bundle.version) + ".jar", digest}};
  bundle.location = std::move(location);
  bundle.digest = std::move(digest);
}

}  // namespace farsolve::osgi
