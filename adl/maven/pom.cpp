#include "adl/maven/pom.hpp"

#include <fmt/format.h>

#include <array>

#include "adl/text/decode.hpp"
#include "resolver/model/limits.hpp"
#include "resolver/model/text.hpp"

namespace farsolve::maven {
namespace {

constexpr std::array<std::string_view, 5> readElements{"dependencies", "dependencyManagement", "profiles", "properties",
                                                       "parent"};

using FileName = std::shared_ptr<const std::string>;

Dependency readDependency(const XmlElement& element, const FileName& file) {
  Dependency dependency{.file = file, .line = element.line};
  Coordinates& target = dependency.target;
  const std::array<std::pair<std::string_view, std::string*>, 8> fields{{{"groupId", &target.group},
                                                                         {"artifactId", &target.artifact},
                                                                         {"version", &target.version},
                                                                         {"scope", &dependency.scope},
                                                                         {"type", &dependency.type},
                                                                         {"classifier", &target.classifier},
                                                                         {"optional", &dependency.optional},
                                                                         {"systemPath", &dependency.systemPath}}};
  for (const XmlElement& part : element.children) {
    const auto* field = std::ranges::find(fields, part.name, [](const auto& each) { return each.first; });
    if (field != fields.end()) *field->second = part.text;
  }
  for (const XmlElement* exclusion : element.listed("exclusions", "exclusion"))
    dependency.exclusions.emplace_back(exclusion->textOf("groupId"))
        .append(":")
        .append(exclusion->textOf("artifactId"));
  dependency.update();
  return dependency;
}

std::vector<Dependency> dependenciesIn(const XmlElement& holder, const FileName& file) {
  const std::vector<const XmlElement*> elements = holder.listed("dependencies", "dependency");
  std::vector<Dependency> list;
  list.reserve(elements.size());
  for (const XmlElement* element : elements) list.push_back(readDependency(*element, file));
  return list;
}

Repository::Policy policyIn(const XmlElement* element) {
  if (element == nullptr) return {};
  const std::string enabled = lowered(element->textOf("enabled"));
  return {enabled.empty() || enabled == "true", std::string(element->textOf("updatePolicy"))};
}

/// Maven's parser takes each of these once, and a second one would be lost here.
void refuseRepeats(const XmlElement& section, const std::string& file) {
  for (const XmlElement& each : section.children) {
    if (contains(readElements, each.name) && section.child(each.name) != &each)
      throw InvalidPom({file, each.line}, "the element " + inQuotes(each.name) + " is given twice");
  }
}

Section readSection(const XmlElement& element, const std::string& file) {
  refuseRepeats(element, file);
  const FileName name = std::make_shared<std::string>(file);
  Section section{.dependencies = dependenciesIn(element, name)};
  if (const XmlElement* properties = element.child("properties")) {
    for (const XmlElement& property : properties->children) section.properties[property.name] = property.text;
  }
  if (const XmlElement* management = element.child("dependencyManagement"))
    section.managed = dependenciesIn(*management, name);
  for (const XmlElement* each : element.listed("repositories", "repository")) {
    section.repositories.push_back({std::string(each->textOf("id")),
                                    std::string(each->textOf("url")),
                                    policyIn(each->child("releases")),
                                    policyIn(each->child("snapshots")),
                                    {file, each->line}});
  }
  for (const XmlElement* module : element.listed("modules", "module"))
    section.modules.emplace_back(module->text, module->line);
  const XmlElement* distribution = element.child("distributionManagement");
  if (const XmlElement* relocation = distribution == nullptr ? nullptr : distribution->child("relocation"))
    section.relocation = readDependency(*relocation, name);
  return section;
}

/// These are most of a POM, and no property can name a part of them.
bool isUnread(std::string_view parent, std::string_view name) {
  if (parent == "build" || parent == "reporting")
    return name == "plugins" || name == "pluginManagement" || name == "resources" || name == "testResources";
  return parent == "project" &&
         (name == "developers" || name == "contributors" || name == "mailingLists" || name == "pluginRepositories");
}

XmlElement rootOf(std::string bytes, const std::string& file) try {
  return parseDescriptionXml(std::move(bytes), file, UnknownEntities::kept, isUnread);
} catch (const InputError& error) {
  if (error.cause().starts_with("malformed XML")) throw InvalidPom(error.where(), error.cause());
  throw;
}

}  // namespace

bool isValidId(std::string_view id) {
  return !id.empty() &&
         std::ranges::all_of(id, [](char c) { return isLetter(c) || isDigit(c) || c == '.' || c == '-' || c == '_'; });
}

void Dependency::update() {
  key.reserve(target.group.size() + target.artifact.size() + type.size() + target.classifier.size() + sizeof ":::jar");
  key.assign(target.group).append(":").append(target.artifact).append(":").append(type.empty() ? "jar" : type);
  key.append(":").append(target.classifier);
  isPlain = !contains(key, '$') && !contains(scope, '$') && !isImport() && systemPath.empty() && invalidity().empty();
}

std::string Dependency::invalidity() const {
  for (const std::string* id : {&target.group, &target.artifact}) {
    if (isValidId(*id)) continue;
    const char* part = id == &target.group ? "groupId" : "artifactId";
    if (id->empty()) return fmt::format("a dependency has no {}", part);
    return fmt::format("the {} {} {}", part, inQuotes(*id),
                       contains(*id, '$') ? "has an undefined property" : "is malformed");
  }
  if (scope != "system") return systemPath.empty() ? "" : target.name() + " has a systemPath, but another scope";
  return systemPath.starts_with('/') ? "" : target.name() + " has the scope system, but no absolute systemPath";
}

std::vector<Profile> readProfiles(const XmlElement& root, const std::string& file) {
  std::vector<Profile> profiles;
  for (const XmlElement* profile : root.listed("profiles", "profile")) {
    const XmlElement* activation = profile->child("activation");
    profiles.push_back({std::string(profile->child("id") == nullptr ? "default" : profile->textOf("id")),
                        activation == nullptr ? XmlElement() : *activation, readSection(*profile, file)});
  }
  return profiles;
}

Pom readPom(std::string bytes, const std::string& file) {
  limits::description.check(bytes.size(), {file}, "the POM");
  XmlElement project = rootOf(std::move(bytes), file);
  // Maven does not look at the name of the root element, and some published POMs call it `model`.
  if (project.name != "project" && project.child("modelVersion") == nullptr)
    throw InvalidPom({file, project.line}, "it is no POM: its root element is " + inQuotes(project.name));
  if (project.child("modelVersion") == nullptr &&
      (project.child("pomVersion") != nullptr || project.child("currentVersion") != nullptr)) {
    throw InvalidPom({file, project.line}, "it is in the format of Maven 1");
  }
  Pom pom{.file = file,
          .own = {std::string(project.textOf("groupId")), std::string(project.textOf("artifactId")),
                  std::string(project.textOf("version"))},
          .base = readSection(project, file),
          .profiles = readProfiles(project, file)};
  if (const XmlElement* parent = project.child("parent")) {
    const Coordinates& target = pom.parent.emplace(readDependency(*parent, std::make_shared<std::string>(file))).target;
    pom.relativePath = parent->child("relativePath") == nullptr ? "../pom.xml" : parent->textOf("relativePath");
    if (pom.own.group.empty()) pom.own.group = target.group;
    if (pom.own.version.empty()) pom.own.version = target.version;
  }
  std::erase_if(project.children,
                [](const XmlElement& each) { return each.name != "parent" && contains(readElements, each.name); });
  pom.rest = std::move(project);
  return pom;
}

}  // namespace farsolve::maven
