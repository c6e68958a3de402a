#include "adl/cspec/generated.hpp"

#include <fmt/format.h>

#include "adl/cspec/node.hpp"
#include "adl/jar/manifest.hpp"
#include "adl/osgi/header.hpp"
#include "adl/osgi/spaces.hpp"
#include "adl/text/decode.hpp"
#include "adl/text/placed.hpp"
#include "resolver/model/text.hpp"

namespace farsolve::cspec {
namespace {

bool endsWithPath(std::string_view file, std::string_view tail) {
  return file == tail || (file.ends_with(tail) && file[file.size() - tail.size() - 1] == '/');
}

void addAttributes(Component& component, std::initializer_list<const char*> names) {
  for (const char* name : names) component.members.push_back({.self = {name}, .isPublic = true});
}

/// Eclipse's `osgi.os` is Buckminster's `target.os`. Unless a window system is defined, each system has its usual one.
Filter forTarget(Filter filter) {
  constexpr std::string_view prefix = "osgi.";
  if (filter.key.starts_with(prefix)) filter.key.replace(0, prefix.size(), "target.");
  for (Filter& operand : filter.operands) operand = forTarget(std::move(operand));
  if (filter.op != Filter::Op::equal || filter.key != "target.ws") return filter;
  const std::string system = filter.value == "gtk" ? "linux" : filter.value == "cocoa" ? "macosx" : filter.value;
  const Filter usual{.operands = {Filter::parse("(!(target.ws=*))"), {Filter::Op::equal, "target.os", system}}};
  return {.op = Filter::Op::any, .operands = {std::move(filter), usual}};
}

class BundleReader {
 public:
  explicit BundleReader(const Document& document)
      : file_(document.file), manifest_(parseManifest(document.bytes, document.file)) {}

  Component read() && {
    forEach(osgi::symbolicNameHeader, [&](const std::string& name, const osgi::Clause&) {
      osgi::checkSymbolicName(name);
      component_.name = name;
    });
    if (component_.name.empty()) throw InputError({file_}, "its Bundle-SymbolicName is empty");
    forEach("Bundle-Version", [&](const std::string& version, const osgi::Clause&) {
      component_.version = osgi::canonicalVersion(version);
    });
    if (const ManifestHeader* filter = manifest_.last("Eclipse-PlatformFilter"))
      component_.filter = placed(file_, filter->line, [&] { return forTarget(Filter::parse(filter->value)); });
    for (const char* header : {"Fragment-Host", "Require-Bundle"})
      forEach(header, [&](const std::string& name, const osgi::Clause& clause) { require(name, clause); });
    forEach("Import-Package", [&](const std::string& name, const osgi::Clause& clause) {
      const Import import{name, rangeOf(clause.value("version")), {}, isOptional(clause), {"", clause.line}};
      component_.dependencies.push_back({.imports = {import}, .origin = import.origin});
    });
    forEach("Export-Package", [&](const std::string& name, const osgi::Clause& clause) {
      const std::string_view version = clause.value("version");
      component_.members.push_back(
          {.self = {name, {osgi::canonicalVersion(version.empty() ? "0" : version)}}, .isPublic = true});
    });
    addAttributes(component_,
                  {"bundle.jar", "bundle.and.fragments", "java.binaries", "java.binary.archives", "manifest"});
    return std::move(component_);
  }

 private:
  static bool isOptional(const osgi::Clause& clause) { return clause.directive("resolution") == "optional"; }
  static std::string rangeOf(std::string_view text) { return text.empty() ? "" : osgi::toRange(text); }

  template <class Use>
  void forEach(std::string_view name, Use use) const {
    const ManifestHeader* header = manifest_.last(name);
    if (header == nullptr) return;
    placed(file_, header->line, [&] {
      for (osgi::HeaderClause& clause : osgi::parseHeader(header->value)) {
        clause.parameters.line = header->line;
        for (const std::string& path : clause.paths) use(path, clause.parameters);
      }
    });
  }

  void require(const std::string& name, const osgi::Clause& clause) {
    if (name == "system.bundle") return;
    component_.dependencies.push_back({.name = name,
                                       .type = bundleType,
                                       .range = rangeOf(clause.value(bundleVersionKey)),
                                       .optional = isOptional(clause),
                                       .origin = {"", clause.line}});
  }

  const std::string& file_;
  Manifest manifest_;
  Component component_{.type = bundleType, .version = "0.0.0", .isGenerated = true};
};

/// `os="linux,macosx" ws="gtk"` and the like, with the element's own filter.
Filter targetOf(const Node& node) {
  Filter all;
  for (const char* key : {"os", "ws", "arch", "nl"}) {
    const std::string values = node.text({key});
    Filter any{.op = Filter::Op::any};
    for (const std::string_view value : split(values, ',')) {
      if (!trimmed(value).empty())
        any.operands.push_back({Filter::Op::equal, fmt::format("target.{}", key), std::string(trimmed(value))});
    }
    if (!any.operands.empty()) all.operands.push_back(std::move(any));
  }
  if (!node.text({"filter"}).empty()) all.operands.push_back(node.filter());
  return forTarget(std::move(all));
}

/// The word `qualifier` stands for whatever a build puts there, and 0.0.0 for any version.
std::string rangeOfMatch(const Node& node, std::string_view usualMatch) {
  const std::string written = node.version(VersionOrder::osgi);
  std::string version = osgi::canonicalVersion(written.empty() ? "0" : written);
  if (version == "0.0.0") return "";
  const std::vector<std::string_view> parts = split(version, '.');
  const auto next = [&](std::size_t at) { return std::stoull(std::string(parts[at])) + 1; };
  const bool isOpen = version.ends_with(".qualifier");
  const std::string lowest = isOpen ? fmt::format("{}.{}.{}", parts[0], parts[1], parts[2]) : version;
  const std::string match = node.text({"match"}).empty() ? std::string(usualMatch) : lowered(node.text({"match"}));
  if (match == "perfect" && isOpen) return fmt::format("[{},{}.{}.{})", lowest, parts[0], parts[1], next(2));
  if (match == "perfect") return fmt::format("[{0},{0}]", lowest);
  if (match == "equivalent") return fmt::format("[{},{}.{})", lowest, parts[0], next(1));
  if (match == "compatible") return fmt::format("[{},{})", lowest, next(0));
  if (match == "greaterorequal") return osgi::toRange(lowest);
  node.fail("the match " + inQuotes(match) + " is not perfect, equivalent, compatible or greaterOrEqual");
}

Dependency dependencyOf(const Node& node, std::string name, const char* type, std::string_view usualMatch) {
  return {.name = std::move(name),
          .type = type,
          .range = rangeOfMatch(node, usualMatch),
          .filter = targetOf(node),
          .optional = node.flag("optional"),
          .origin = node.origin()};
}

Component readFeature(const Document& document) {
  const XmlElement xml = parseDescriptionXml(document.bytes, document.file);
  const std::string noFile;
  const Node root(xml, document.file, noFile);
  Component component{.name = root.required({"id"}),
                      .type = featureType,
                      .version = root.version(VersionOrder::osgi),
                      .filter = targetOf(root),
                      .isGenerated = true};
  placed(document.file, xml.line, [&] { osgi::checkSymbolicName(component.name); });
  for (const Node& node : root.children()) {
    if (node.isAnyOf({"plugin", "includes"})) {
      component.dependencies.push_back(
          dependencyOf(node, node.required({"id"}), node.is("plugin") ? bundleType : featureType, "perfect"));
    }
    for (const Node& import : node.is("requires") ? node.children() : std::vector<Node>()) {
      const char* type = import.text({"feature"}).empty() ? bundleType : featureType;
      component.dependencies.push_back(
          dependencyOf(import, import.required({"plugin", "feature"}), type, "greaterorequal"));
    }
  }
  addAttributes(component, {"feature.jar", "feature.jars", "feature.exports", "bundle.jars", "site.p2", "manifest"});
  return component;
}

}  // namespace

bool isManifestPath(std::string_view file) { return endsWithPath(file, manifestEntry); }
bool isFeaturePath(std::string_view file) { return endsWithPath(file, featureFile); }

bool describesComponent(const Document& document) {
  if (isFeaturePath(document.file))
    return lowered(parseDescriptionXml(document.bytes, document.file).name) == "feature";
  return parseManifest(document.bytes, document.file).last(osgi::symbolicNameHeader) != nullptr;
}

Component generate(const Document& document) {
  return isFeaturePath(document.file) ? readFeature(document) : BundleReader(document).read();
}

std::string packageNameOf(const Component& component) {
  const bool hasNamesake = component.isGenerated && component.type == featureType &&
                           std::ranges::count(component.dependencies, component.name, &Dependency::name) > 0;
  return hasNamesake ? component.name + ".feature.group" : component.name;
}

}  // namespace farsolve::cspec
