#include "adl/p2/unit.hpp"

#include <fmt/format.h>

#include "adl/osgi/conditions.hpp"
#include "adl/osgi/description.hpp"
#include "adl/osgi/header_filters.hpp"
#include "adl/osgi/spaces.hpp"
#include "adl/text/decode.hpp"
#include "adl/text/markup.hpp"
#include "adl/text/placed.hpp"
#include "resolver/model/text.hpp"

namespace farsolve::p2 {
namespace {

using osgi::Clause;

constexpr std::string_view unitSpace = "org.eclipse.equinox.p2.iu";
constexpr std::string_view typeSpace = "org.eclipse.equinox.p2.eclipse.type";
constexpr std::string_view bundleClassifier = "osgi.bundle";

std::string spaceOf(const XmlElement& element) {
  const std::string_view space = element["namespace"];
  if (space.empty()) throw InputError("<" + element.name + "> has no namespace");
  return std::string(space == unitSpace          ? identitySpace
                     : space == bundleClassifier ? bundleSpace
                     : space == "java.package"   ? javaPackageSpace
                                                 : space);
}

Clause capabilityOf(const std::string& space, std::string_view name, std::string_view version, std::uint32_t line) {
  return {space,
          {{space, {std::string(name)}}, osgi::readAttribute(std::string(versionKey(space)), "Version", version)},
          {},
          line};
}

/// The host's name, if the unit is a fragment of a bundle.
std::string_view hostOf(const XmlElement& unit) {
  for (const XmlElement* provided : unit.listed("provides", "provided")) {
    if ((*provided)["namespace"] == "osgi.fragment") return (*provided)["name"];
  }
  return {};
}

/// The value of a property, in the unit's own language if it is a `%key`.
std::string propertyOf(const XmlElement& unit, std::string_view name) {
  for (const XmlElement* property : unit.listed("properties", "property")) {
    const std::string_view value = (*property)["value"];
    if ((*property)["name"] != name) continue;
    return value.starts_with('%') && !name.starts_with("df_LT.")
               ? propertyOf(unit, fmt::format("df_LT.{}", value.substr(1)))
               : std::string(value);
  }
  return {};
}

class UnitReader {
 public:
  UnitReader(const XmlElement& unit, const std::string& file)
      : unit_(unit), file_(file), isBundle_(!bundleKeyOf(unit).classifier.empty()), host_(hostOf(unit)) {}

  /// With `besideManifest`, without what a bundle's manifest says better.
  osgi::Resource read(bool besideManifest) {
    if (!besideManifest) readCapabilities();
    if (const XmlElement* filter = unit_.child("filter"); filter != nullptr && !filter->text.empty()) {
      guarded(*filter, [&] {
        resource_.requirements.push_back(
            {std::string(osgi::platformSpace), {}, {{"filter", Filter::parse(filter->text).text()}}, filter->line});
      });
    }
    const XmlElement* requirements = unit_.child("requires");
    for (const XmlElement& each : requirements == nullptr ? std::span<const XmlElement>() : requirements->children) {
      if (!besideManifest || each["namespace"] == unitSpace || each["namespace"].empty())
        guarded(each, [&] { readRequirement(each); });
    }
    return std::move(resource_);
  }

  /// The rest of a sentence about the unit; empty if all that it asks for is done.
  [[nodiscard]] std::string caveat() const {
    std::vector<std::string> undone;
    for (const XmlElement* instructions : unit_.listed("touchpointData", "instructions")) {
      for (const XmlElement& each : instructions->children) {
        const bool isAction = each["key"] != "manifest" && each["key"] != "zipped" && !each["key"].starts_with("un");
        if (isAction && !each.text.empty())
          undone.push_back(fmt::format("its {} actions ({}) are not run", each["key"], inQuotes(each.text)));
      }
    }
    for (const XmlElement* artifact : unit_.listed("artifacts", "artifact")) {
      if ((*artifact)["classifier"] != bundleClassifier)
        undone.push_back(fmt::format("its artifact of the kind {} is not installed", (*artifact)["classifier"]));
    }
    if (unit_.child("patchScope") != nullptr) undone.emplace_back("it is a patch, and changes no other unit here");
    if (hasUnreadExpression_)
      undone.emplace_back("an optional or negative requirement in p2's expression language is passed over");
    return undone.empty() ? "" : fmt::format("needs more than farsolve does: {}", fmt::join(undone, "; "));
  }

 private:
  template <class Read>
  void guarded(const XmlElement& element, Read read) {
    try {
      read();
    } catch (const InputError& error) {
      if (resource_.defect.empty()) resource_.defect = InputError({file_, element.line}, error.cause()).what();
    }
  }

  void readCapabilities() {
    const std::string_view id = unit_["id"];
    const std::string version = osgi::canonicalVersion(unit_["version"]);
    Clause& identity =
        resource_.capabilities.emplace_back(capabilityOf(std::string(identitySpace), id, version, unit_.line));
    identity.attributes.push_back({"type", {!isBundle_ ? "p2.unit" : host_.empty() ? "osgi.bundle" : "osgi.fragment"}});
    if (unit_["singleton"] != "false") identity.directives["singleton"] = "true";
    if (isBundle_ && host_.empty())
      resource_.capabilities.push_back(capabilityOf(std::string(hostSpace), id, version, unit_.line));
    for (const XmlElement* provided : unit_.listed("provides", "provided")) {
      guarded(*provided, [&] {
        const std::string space = spaceOf(*provided);
        // A unit that is no bundle may stand for a Java runtime, but only the platform is one.
        const bool isOfRuntime = space == environmentSpace || (!isBundle_ && space == javaPackageSpace);
        if (isOfRuntime || (space == identitySpace && (*provided)["name"] == id) ||
            (space == bundleSpace && !host_.empty()))
          return;
        Clause clause = capabilityOf(space, (*provided)["name"], (*provided)["version"], provided->line);
        for (const XmlElement* each : provided->listed("properties", "property")) {
          const std::string_view type = (*each)["type"];
          std::erase_if(clause.attributes, [&](const Attribute& known) { return known.name == (*each)["name"]; });
          clause.attributes.push_back(osgi::readAttribute(std::string((*each)["name"]),
                                                          type == "Integer"   ? "Long"
                                                          : type == "Boolean" ? ""
                                                                              : type,
                                                          (*each)["value"]));
        }
        resource_.capabilities.push_back(std::move(clause));
      });
    }
  }

  void readRequirement(const XmlElement& required) {
    const bool isOptional = required["optional"] == "true" || required["min"] == "0";
    const bool isNegative = required["max"] == "0";
    if (required.name == "required" && required["name"].empty()) {
      hasUnreadExpression_ |= isOptional || isNegative;
      if (isOptional || isNegative) return;
      throw InputError("a requirement in p2's expression language is not understood: " + inQuotes(required["match"]));
    }
    Clause clause{.space = spaceOf(required), .line = required.line};
    if (clause.space == typeSpace) return;  // any bundle or feature meets it, and it only picks the hosts of actions
    if (clause.space == bundleSpace && !host_.empty() && required["name"] == host_) clause.space = hostSpace;
    Clause range;
    if (!required["range"].empty() && required["range"] != "0.0.0")
      range.attributes.push_back({std::string(versionKey(clause.space)), {std::string(required["range"])}});
    clause.directives["filter"] = required.name == "required"
                                      ? osgi::wiringFilter(clause.space, std::string(required["name"]), range).text()
                                      : required["match"];
    if (const std::string_view condition = required.textOf("filter"); !condition.empty())
      clause.directives[osgi::conditionDirective] = condition;
    if (isNegative) {
      clause.directives[osgi::cardinalityKey] = "none";
    } else if (isOptional) {
      clause.directives["resolution"] = "optional";
      if (clause.space == identitySpace && required["greedy"] != "false") clause.directives[osgi::greedyKey] = "true";
    }
    resource_.requirements.push_back(std::move(clause));
  }

  const XmlElement& unit_;
  const std::string& file_;
  bool isBundle_;
  std::string_view host_;
  bool hasUnreadExpression_ = false;
  osgi::Resource resource_;
};

void addXml(std::string& xml, const XmlElement& element, bool (*isKept)(const XmlElement&)) {
  xml.append("<").append(element.name);
  for (const auto& [name, value] : element.attributes) xml += fmt::format(" {}=\"{}\"", name, escapeMarkup(value));
  xml.append(">").append(escapeMarkup(element.text));
  for (const XmlElement& child : element.children) {
    if (isKept(child)) addXml(xml, child, isKept);
  }
  xml.append("</").append(element.name).append(">");
}

void addNotes(Description& package, const XmlElement& unit, const UnitReader& reader) {
  for (const std::string_view key : {"name", "description"}) {
    if (std::string text = propertyOf(unit, fmt::format("org.eclipse.equinox.p2.{}", key)); !text.empty())
      package.about["description"] = std::move(text);
  }
  if (std::string caveat = reader.caveat(); !caveat.empty()) package.about[std::string(caveatKey)] = std::move(caveat);
}

}  // namespace

ArtifactKey bundleKeyOf(const XmlElement& unit) {
  for (const XmlElement* artifact : unit.listed("artifacts", "artifact")) {
    if ((*artifact)["classifier"] == bundleClassifier)
      return {std::string(bundleClassifier), std::string((*artifact)["id"]), std::string((*artifact)["version"])};
  }
  return {};
}

Description describe(const XmlElement& unit, const std::string& file) {
  UnitReader reader(unit, file);
  Description package = placed(file, unit.line, [&] { return osgi::describe(reader.read(false), file); });
  addNotes(package, unit, reader);
  if (bundleKeyOf(unit).classifier.empty()) {
    package.format = osgi::unitFormatName;
    package.wired = false;
    addXml(package.properties[unitProperty], unit,
           [](const XmlElement& each) { return each.name != "licenses" && each.name != "copyright"; });
  } else {
    // What a manifest cannot replace, for when the jar has been downloaded.
    addXml(package.properties[unitProperty], unit, [](const XmlElement& each) {
      return each.name != "licenses" && each.name != "provides" && each.name != "properties" &&
             each["key"] != "manifest" && (each["namespace"].empty() || each["namespace"] == unitSpace);
    });
  }
  return package;
}

void amend(Description& bundle, const XmlElement& unit, const std::string& file) {
  UnitReader reader(unit, file);
  osgi::addClauses(reader.read(true), file, bundle);
  addNotes(bundle, unit, reader);
}

std::string writeUnit(const Description& package) {
  const auto unit = package.properties.find(unitProperty);
  if (unit == package.properties.end())
    throw InputError({package.location}, "the unit of " + package.name + " is lost");
  return fmt::format("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<repository><units>{}</units></repository>\n",
                     unit->second);
}

}  // namespace farsolve::p2
