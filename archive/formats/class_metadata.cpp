#include "archive/formats/class_metadata.hpp"

#include "adl/classfile/names.hpp"
#include "adl/osgi/header.hpp"
#include "adl/text/decode.hpp"
#include "adl/text/xml.hpp"
#include "archive/net/url.hpp"
#include "resolver/model/text.hpp"

namespace farsolve {
namespace {

constexpr std::string_view servicesFolder = "META-INF/services/";

std::string withSlashes(std::string_view name) { return jvm::binaryName(trimmed(name)); }

/// Declarative Services and Blueprint both name a class in the attribute `class`.
void addComponents(jvm::ClassIndex& classIndex, const XmlElement& element) {
  if (!element["class"].empty()) classIndex.entryPoints.push_back(withSlashes(element["class"]));
  for (const XmlElement& child : element.children) addComponents(classIndex, child);
}

void addOptionalImports(jvm::ClassIndex& classIndex, std::string_view header) try {
  for (const osgi::HeaderClause& clause : osgi::parseHeader(header)) {
    if (clause.parameters.directive("resolution") != "optional") continue;
    std::ranges::transform(clause.paths, std::back_inserter(classIndex.optionalPackages), withSlashes);
  }
} catch (const InputError&) {
  // Then no import is known to be optional.
}

}  // namespace

bool namesClasses(std::string_view entry) {
  return entry.starts_with(servicesFolder) || (entry.starts_with("OSGI-INF/") && entry.ends_with(".xml"));
}

void addNamedClasses(jvm::ClassIndex& classIndex, std::string_view entry, std::string bytes) try {
  if (!entry.starts_with(servicesFolder)) return addComponents(classIndex, parseXml(std::move(bytes), ""));
  const std::string text = decodeText(std::move(bytes));
  for (std::string_view line : split(text, '\n')) {
    std::string provider = withSlashes(takeUntil(line, '#'));
    if (!provider.empty())
      classIndex.services.push_back({withSlashes(entry.substr(servicesFolder.size())), std::move(provider)});
  }
} catch (const InputError&) {
  // Then it names no class.
}

void addIfDisguised(jvm::ClassIndex& classIndex, std::string_view entry) {
  for (const std::string_view extension : {".raw", ".clazz", ".classdata"}) {
    if (entry.ends_with(extension)) classIndex.disguised.emplace_back(entry.substr(0, entry.size() - extension.size()));
  }
}

void addManifestFacts(jvm::ClassIndex& classIndex, const Manifest& manifest) {
  for (const std::string_view name : {"Main-Class", "Premain-Class", "Agent-Class", "Bundle-Activator"}) {
    if (const ManifestHeader* header = manifest.last(name))
      classIndex.entryPoints.push_back(withSlashes(header->value));
  }
  if (const ManifestHeader* header = manifest.last("Import-Package")) addOptionalImports(classIndex, header->value);
  if (const ManifestHeader* header = manifest.last("Class-Path")) {
    for (std::string_view path : split(header->value, ' ')) {
      if (path.starts_with("file:")) path.remove_prefix(path.find(':') + 1);
      if (path.starts_with('/')) classIndex.classPath.push_back(decodePath(path));
    }
  }
}

}  // namespace farsolve
