#include "adl/cspec/sections.hpp"

#include "adl/cspec/filters.hpp"
#include "adl/text/decode.hpp"
#include "resolver/model/text.hpp"

namespace farsolve::cspec {
namespace {

using Op = Filter::Op;

bool isOptional(const Node& node) { return node.choice("resolution", "mandatory", "optional"); }

/// Buckminster's own way to say that a dependency is optional.
bool marksOptional(const Filter& filter) {
  const Filter mark{.op = Op::negation, .operands = {{Op::equal, optionalKey, "false"}}};
  return filter == mark || (filter.op == Op::all && std::ranges::any_of(filter.operands, marksOptional));
}

Filter requestOf(const Node& property) { return {Op::equal, property.required({"key"}), property.text({"value"})}; }

Import readImport(const Node& node, VersionOrder order, std::vector<Filter> requests) {
  requests.push_back(node.filter());
  for (const auto& [key, value] : node.attributesBeyond(
           {"attribute", "name", "versionDesignator", "range", "version", "versionType", "filter", "resolution"})) {
    requests.push_back({Op::equal, key, value});
  }
  for (const Node& child : node.children()) {
    if (!child.is("property")) child.refuseIn(node);
    requests.push_back(requestOf(child));
  }
  return {node.required({"attribute", "name"}),
          node.range(node.order(order)),
          {.operands = std::move(requests)},
          isOptional(node),
          node.origin()};
}

std::string typeOf(const Node& dependency) {
  const std::string category = dependency.text({"category"});
  if (category == "plugin") return "osgi.bundle";
  if (category == "feature") return "eclipse.feature";
  return dependency.text({"componentType", "category"});
}

// The version of an export is often of another kind than that of its component, so any spelling will do.
std::string exportedVersion(const Node& node) { return node.version(VersionOrder::string); }

Traits traitsOf(const Node& node) {
  Traits traits{exportedVersion(node)};
  for (const Node& child : node.children()) {
    if (!child.is("property")) continue;
    const std::string key = child.required({"key"});
    if (key == "version") {
      traits.version = exportedVersion(child);
    } else {
      traits.properties[key] = {child.text({"value"}), child.flag("mandatory")};
    }
  }
  return traits;
}

Export readExport(const Node& node) {
  return {node.required({"name"}), traitsOf(node), node.flag("import"), node.origin()};
}

Export readDefine(const Node& node) {
  for (const Node& child : node.children()) {
    if (!child.is("property")) child.refuseIn(node);
  }
  return readExport(node);
}

void addDefinitions(std::vector<Export>& defines, const Node& definitions) {
  const Traits common = traitsOf(definitions);
  for (const Node& child : definitions.children()) {
    if (child.is("property")) continue;
    if (!child.is("define")) child.refuseIn(definitions);
    Export& define = defines.emplace_back(readDefine(child));
    define.traits = define.traits.over(common);
    if (child.text({"import"}).empty()) define.imported = definitions.flag("import");
  }
}

bool isAboutTheBuild(const Node& node) {
  return node.isAnyOf({"path", "attribute", "actorProperties", "properties", "prerequisites", "removePath", "remove",
                       "removeProductPath", "alterAttribute", "alterActorProperties", "alterProperties",
                       "alterPrerequisites"});
}

/// Whether the element is read by traitsOf, or when an extension is applied.
bool isReadElsewhere(const Node& node) { return node.isAnyOf({"property", "removeProperty", "alterProducts"}); }

void addContents(std::vector<Member>& family, const Node& node) {
  for (const Node& child : node.children()) {
    if (child.is("define")) {
      family.front().defines.push_back(readDefine(child));
    } else if (child.is("definitions")) {
      addDefinitions(family.front().defines, child);
    } else if (child.is("products")) {
      addContents(family, child);
    } else if (node.is("products") && child.isAnyOf({"public", "private"})) {
      for (Member& product : readMember(child)) {
        product.action = family.front().self.name;
        product.filter = {.operands = {family.front().filter, product.filter}};
        family.push_back(std::move(product));
      }
    } else if (!isAboutTheBuild(child) && !isReadElsewhere(child)) {
      child.refuseIn(node);
    }
  }
}

/// The visibility is the element itself, `<public name=>`, or stands around it, `<public><artifact name=>`.
void addMembers(Component& component, const Node& visibility) {
  const auto add = [&](const Node& node) {
    std::vector<Member> family = readMember(node);
    family.front().isPublic = visibility.is("public");
    std::ranges::move(family, std::back_inserter(component.members));
  };
  const std::vector<Node> children = visibility.children();
  const auto isMember = [](const Node& node) { return node.isAnyOf({"artifact", "group", "action", "product"}); };
  if (std::ranges::none_of(children, isMember)) return add(visibility);
  for (const Node& child : children) {
    if (!isMember(child)) child.refuseIn(visibility);
    add(child);
  }
}

}  // namespace

Dependency readDependency(const Node& node) {
  for (const XmlAttribute& unknown :
       node.attributesBeyond({"name", "component", "componentType", "category", "versionDesignator", "range", "version",
                              "versionType", "filter", "resolution"})) {
    node.fail("<dependency> has no attribute " + inQuotes(unknown.name));
  }
  const VersionOrder order = node.order(VersionOrder::osgi);
  Dependency dependency{node.text({"name", "component"}), typeOf(node), node.range(order), order, node.filter()};
  dependency.optional = isOptional(node) || marksOptional(dependency.filter);
  dependency.origin = node.origin();

  std::vector<Filter> requests;
  for (const Node& child : node.children()) {
    if (!child.isAnyOf({"property", "import"})) child.refuseIn(node);
    if (child.is("property")) requests.push_back(requestOf(child));
  }
  for (const Node& child : node.children()) {
    if (child.is("import")) dependency.imports.push_back(readImport(child, order, requests));
  }
  if (dependency.imports.empty() && dependency.name.empty()) node.fail("<dependency> has no name and no <import>");
  if (dependency.imports.empty() && !requests.empty()) node.fail("<dependency> has a <property>, but no <import>");
  if (dependency.name.empty() && !dependency.range.empty()) {
    node.fail("<dependency> has a versionDesignator, but names no component; put it on the <import>");
  }
  return dependency;
}

std::vector<Member> readMember(const Node& node) {
  std::vector<Member> family{{readExport(node), node.is("public"), node.filter()}};
  addContents(family, node);
  return family;
}

void addSection(Component& component, const Node& section, const Node& root) {
  if (section.isAnyOf({"public", "private"})) return addMembers(component, section);
  const bool holdsMembers = section.isAnyOf({"artifacts", "groups", "actions"});
  if (!holdsMembers && !section.isAnyOf({"dependencies", "generators"})) section.refuseIn(root);
  for (const Node& child : section.children()) {
    if (holdsMembers && child.isAnyOf({"public", "private"})) {
      addMembers(component, child);
    } else if (section.is("dependencies") && child.is("dependency")) {
      component.dependencies.push_back(readDependency(child));
    } else if (section.is("generators") && child.is("generator")) {
      component.generated.push_back(child.required({"generates"}));
    } else {
      child.refuseIn(section);
    }
  }
}

}  // namespace farsolve::cspec
