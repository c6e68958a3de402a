#include "adl/cspec/extension.hpp"

#include <algorithm>
#include <iterator>
#include <utility>

#include "adl/cspec/sections.hpp"
#include "adl/text/decode.hpp"

namespace farsolve::cspec {
namespace {

bool altersMembers(const Node& section) { return section.isAnyOf({"alterArtifacts", "alterGroups", "alterActions"}); }

/// Changes only what the element states.
void alterDependency(Dependency& dependency, const Node& node) {
  Dependency change = readDependency(node);
  if (!change.type.empty()) dependency.type = change.type;
  if (!change.range.empty()) {
    dependency.range = change.range;
    dependency.order = change.order;
  }
  if (!node.text({"filter"}).empty()) dependency.filter = change.filter;
  if (!node.text({"filter", "resolution"}).empty()) dependency.optional = change.optional;
  for (Import& import : change.imports) {
    std::erase_if(dependency.imports, [&](const Import& old) { return old.name == import.name; });
    dependency.imports.push_back(std::move(import));
  }
  dependency.origin = change.origin;
}

void alterDependencies(std::vector<Dependency>& dependencies, const Node& section) {
  for (const Node& node : section.children()) {
    if (!node.isAnyOf({"dependency", "remove"})) node.refuseIn(section);
    const std::string name = node.required({"name", "component"});
    const auto isNamed = [&](const Dependency& dependency) { return dependency.name == name; };
    if (std::ranges::none_of(dependencies, isNamed)) node.fail("the cspec has no dependency " + inQuotes(name));
    if (node.is("remove")) std::erase_if(dependencies, isNamed);
    for (Dependency& dependency : dependencies) {
      if (isNamed(dependency)) alterDependency(dependency, node);
    }
  }
}

Member& memberNamed(std::vector<Member>& members, const Node& node, std::string_view attribute) {
  const std::string name = node.required({attribute});
  const auto found = std::ranges::find_if(members, [&](const Member& member) { return member.self.name == name; });
  if (found == members.end()) node.fail("the cspec has no attribute " + inQuotes(name));
  return *found;
}

void removeMember(std::vector<Member>& members, const std::string& name) {
  std::erase_if(members, [&](const Member& member) { return member.self.name == name || member.action == name; });
}

void renameMember(std::vector<Member>& members, const Node& node) {
  const std::string name = node.required({"newName"});
  const std::string old = std::exchange(memberNamed(members, node, "oldName").self.name, name);
  for (Member& member : members) {
    if (member.action == old) member.action = name;
  }
}

void alterMembers(std::vector<Member>& members, const Node& section);

void alterMember(std::vector<Member>& members, const Node& node) {
  std::vector<Member> family = readMember(node);
  Member& change = family.front();
  Member& member = memberNamed(members, node, "name");
  member.isPublic = change.isPublic;
  if (!node.text({"filter"}).empty()) member.filter = change.filter;
  if (!node.text({"import"}).empty()) member.self.imported = change.self.imported;
  member.self.traits = change.self.traits.over(member.self.traits);
  for (Export& define : change.defines) {
    std::erase_if(member.defines, [&](const Export& old) { return old.name == define.name; });
    member.defines.push_back(std::move(define));
  }
  for (const Node& child : node.children()) {
    if (child.is("removeProperty")) member.self.traits.properties.erase(child.required({"key"}));
  }
  for (const Node& child : node.children()) {
    if (child.is("alterProducts")) alterMembers(members, child);
  }
  std::move(family.begin() + 1, family.end(), std::back_inserter(members));
}

void alterMembers(std::vector<Member>& members, const Node& section) {
  for (const Node& node : section.children()) {
    if (node.isAnyOf({"public", "private"})) {
      alterMember(members, node);
    } else if (node.isAnyOf({"remove", "removeAttribute"})) {
      removeMember(members, std::string(memberNamed(members, node, "name").self.name));
    } else if (node.is("rename")) {
      renameMember(members, node);
    } else if (!node.isAnyOf({"path", "removePath", "removeProductPath"})) {
      node.refuseIn(section);
    }
  }
}

/// Buckminster generates dozens of attributes that only a build cares for. Whichever a section alters is taken to
/// exist.
void assumeMembers(std::vector<Member>& members, const Node& section) {
  for (const Node& node : section.children()) {
    const std::string name = node.text({"name", "oldName"});
    if (!name.empty() && std::ranges::none_of(members, [&](const Member& each) { return each.self.name == name; }))
      members.push_back({.self = {name}});
    for (const Node& child : node.children()) {
      if (child.is("alterProducts")) assumeMembers(members, child);
    }
  }
}

}  // namespace

void extend(Component& component, const Node& extension) {
  Component added;
  for (const Node& section : extension.children()) {
    if (section.is("alterDependencies")) {
      alterDependencies(component.dependencies, section);
    } else if (altersMembers(section)) {
      if (component.isGenerated) assumeMembers(component.members, section);
      alterMembers(component.members, section);
    } else {
      addSection(added, section, extension);
    }
  }
  for (const Member& member : added.members) removeMember(component.members, member.self.name);
  std::ranges::move(added.members, std::back_inserter(component.members));
  std::ranges::move(added.dependencies, std::back_inserter(component.dependencies));
  std::ranges::move(added.generated, std::back_inserter(component.generated));
}

}  // namespace farsolve::cspec
