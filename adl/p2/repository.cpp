#include "adl/p2/repository.hpp"

#include <fmt/format.h>

#include <charconv>

#include "adl/text/placed.hpp"
#include "resolver/model/filter.hpp"
#include "resolver/model/percent.hpp"
#include "resolver/model/text.hpp"

namespace farsolve::p2 {
namespace {

TextMap propertiesIn(const XmlElement& element, std::string_view list) {
  TextMap properties;
  for (const XmlElement* each : element.listed(list, "property"))
    properties[std::string((*each)["name"])] = (*each)["value"];
  return properties;
}

std::string expanded(std::string_view pattern, const TextMap& values) {
  std::string text;
  for (std::size_t start = 0; (start = pattern.find("${")) != std::string_view::npos;) {
    text += pattern.substr(0, start);
    pattern.remove_prefix(start + 2);
    const std::string key(takeUntil(pattern, '}'));
    if (!values.contains(key) && key != "repoUrl") throw InputError("a rule has the unknown variable " + key);
    text += key == "repoUrl" ? "." : encodePath(values.at(key));
  }
  return text.append(pattern);
}

TextMap checksumsIn(const TextMap& properties) {
  TextMap checksums;
  for (const auto& [key, hash] : {std::pair{"download.md5", "md5"},
                                  {"download.checksum.md5", "md5"},
                                  {"download.checksum.sha-1", "sha1"},
                                  {"download.checksum.sha-256", "sha256"},
                                  {"download.checksum.sha-512", "sha512"}}) {
    if (const auto found = properties.find(key); found != properties.end()) checksums[hash] = lowered(found->second);
  }
  return checksums;
}

}  // namespace

bool isRepository(const XmlElement& root) {
  return root.name == "repository" &&
         (root["type"].find(".p2.") != std::string_view::npos || root.child("units") != nullptr ||
          root.child("children") != nullptr || root.child("artifacts") != nullptr);
}

std::vector<std::string> childrenOf(const XmlElement& root) {
  std::vector<std::string> locations;
  for (const XmlElement* child : root.listed("children", "child")) locations.emplace_back((*child)["location"]);
  return locations;
}

std::vector<std::string> fileNamesOf(std::string_view stem, std::string_view order) {
  const std::string_view key =
      stem == metadataStem ? "metadata.repository.factory.order" : "artifact.repository.factory.order";
  std::vector<std::string> documents;
  bool isClosed = false;
  for (std::string_view line : split(order, '\n')) {
    if (trimmed(takeUntil(line, '=')) != key) continue;
    for (const std::string_view word : split(line, ',')) {
      const std::string_view name = trimmed(word);
      isClosed = isClosed || name.ends_with('!');
      if (!isClosed && !name.empty() && !contains(name, '/')) documents.emplace_back(name);
    }
  }
  if (!isClosed) {
    appendOnce(documents, fmt::format("{}.xml", stem));
    appendOnce(documents, fmt::format("{}.xml.xz", stem));
    appendOnce(documents, stem == metadataStem ? "compositeContent.xml" : "compositeArtifacts.xml");
  }
  std::vector<std::string> names;
  for (const std::string& document : documents) {
    if (document.ends_with(".xml")) names.push_back(document.substr(0, document.rfind('.')) + ".jar");
    names.push_back(document);
  }
  return names;
}

std::map<ArtifactKey, Artifact> readArtifacts(const XmlElement& root, const std::string& file) {
  std::vector<std::pair<Filter, const XmlElement*>> rules;
  for (const XmlElement* rule : root.listed("mappings", "rule"))
    rules.emplace_back(placed(file, rule->line, [&] { return Filter::parse((*rule)["filter"]); }), rule);
  std::map<ArtifactKey, Artifact> artifacts;
  for (const XmlElement* element : root.listed("artifacts", "artifact")) {
    const ArtifactKey key{std::string((*element)["classifier"]), std::string((*element)["id"]),
                          std::string((*element)["version"])};
    TextMap properties = propertiesIn(*element, "properties");
    TextMap kept = propertiesIn(*element, "repositoryProperties");
    if (key.classifier != "osgi.bundle" || !properties["format"].empty() || kept["artifact.folder"] == "true") continue;
    Artifact artifact{kept["artifact.reference"], checksumsIn(properties)};
    const std::string& size = properties["download.size"];
    std::from_chars(size.data(), size.data() + size.size(), artifact.size);
    const TextMap facts{{"classifier", key.classifier}, {"id", key.id}, {"version", key.version}};
    for (const auto& [filter, rule] : rules) {
      if (artifact.location.empty() && filter.matches(facts))
        artifact.location = placed(file, rule->line, [&, rule = rule] { return expanded((*rule)["output"], facts); });
    }
    if (!artifact.location.empty()) artifacts.emplace(key, std::move(artifact));
  }
  return artifacts;
}

}  // namespace farsolve::p2
