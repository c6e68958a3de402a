#include "adl/cspec/reader.hpp"

#include "adl/cspec/extension.hpp"
#include "adl/cspec/generated.hpp"
#include "adl/cspec/relations.hpp"
#include "adl/cspec/sections.hpp"
#include "adl/text/decode.hpp"
#include "adl/text/fields.hpp"
#include "adl/text/path.hpp"
#include "adl/text/placed.hpp"
#include "resolver/model/limits.hpp"
#include "resolver/model/text.hpp"

namespace farsolve::cspec {
namespace {

struct Recipe {
  Document cspec;
  Document extension;  ///< without a file if there is none
  Properties properties;

  static Recipe parse(std::string_view text) {
    const auto next = [&] { return takeField(text); };
    Recipe recipe{{next(), next()}, {next(), next()}};
    while (!text.empty()) recipe.properties.insert({next(), next()});
    return recipe;
  }

  [[nodiscard]] std::string serialised() const {
    std::string text;
    addFields(text, {cspec.file, cspec.bytes, extension.file, extension.bytes});
    for (const auto& [key, value] : properties) addFields(text, {key, value});
    return text;
  }
};

/// An extension changes only what it states.
void readHead(Component& component, const Node& root) {
  if (const std::string type = root.text({"componentType"}); !type.empty()) component.type = type;
  if (!root.text({"filter"}).empty()) component.filter = root.filter();
  component.order = root.order(component.order);
  if (const std::string version = root.version(component.order); !version.empty()) component.version = version;
}

Component readCspec(const Document& document) {
  const XmlElement xml = parseDescriptionXml(document.bytes, document.file);
  const std::string noFile;
  const Node root(xml, document.file, noFile);
  if (!root.is("cspec")) root.fail("the root element is " + inQuotes(xml.name) + ", not cspec");
  Component component{root.required({"name"})};
  if (placed(document.file, xml.line, [&] { return containedPath(component.name); }) != component.name) {
    root.fail("the name " + inQuotes(component.name) + " cannot name a folder");
  }
  readHead(component, root);
  for (const Node& section : root.children()) addSection(component, section, root);
  return component;
}

Component readComponent(const Recipe& recipe) {
  Component component = isManifestPath(recipe.cspec.file) || isFeaturePath(recipe.cspec.file) ? generate(recipe.cspec)
                                                                                              : readCspec(recipe.cspec);
  const auto& [file, bytes] = recipe.extension;
  if (file.empty()) return component;
  const XmlElement xml = parseDescriptionXml(bytes, file);
  const std::string name = file.substr(file.rfind('/') + 1);
  const Node root(xml, file, name);
  if (!root.is("cspecExtension")) root.fail("the root element is " + inQuotes(xml.name) + ", not cspecExtension");
  readHead(component, root);
  extend(component, root);
  return component;
}

void derive(Description& package, const Component& component, Recipe recipe) {
  const std::set<std::string> keys = keysOf(component);
  std::erase_if(recipe.properties, [&](const auto& property) { return !keys.contains(property.first); });
  package.relations = relationsOf(component, recipe.properties);
  package.defect = defectOf(component, recipe.properties);
  package.formatData = keys.empty() ? "" : recipe.serialised();
}

}  // namespace

Description describe(const Document& cspec, const std::optional<Document>& extension) {
  Recipe recipe{cspec, extension.value_or(Document{}), withHostDefaults({})};
  for (const Document* document : {&recipe.cspec, &recipe.extension})
    limits::description.check(document->bytes.size(), {document->file}, "the description");
  const Component component = readComponent(recipe);
  Description package{.name = packageNameOf(component),
                      .version = component.version,
                      .format = std::string(formatName),
                      .order = component.order,
                      .exclusive = true};
  derive(package, component, std::move(recipe));
  return package;
}

bool configure(Description& package, const Properties& properties) {
  if (!hasFilters(package.format, package.formatData)) return false;
  const std::string before = package.formatData;
  Recipe recipe = Recipe::parse(before);
  if (recipe.properties == properties) return false;
  recipe.properties = properties;
  const Component component = readComponent(recipe);
  derive(package, component, std::move(recipe));
  return package.formatData != before;
}

Properties propertiesOf(const Description& package) {
  return hasFilters(package.format, package.formatData) ? Recipe::parse(package.formatData).properties : Properties{};
}

}  // namespace farsolve::cspec
