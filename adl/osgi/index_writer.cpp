#include "adl/osgi/index_writer.hpp"

#include <fmt/format.h>

#include <farsolve/error.hpp>
#include <pugixml.hpp>
#include <sstream>

#include "adl/osgi/spaces.hpp"
#include "adl/text/decode.hpp"
#include "resolver/model/percent.hpp"
#include "resolver/model/text.hpp"

namespace farsolve::osgi {
namespace {

Clause clauseOf(const Content& content) {
  return {std::string(contentSpace),
          {{std::string(contentSpace), {content.digest}},
           {"url", {content.path.find("://") == std::string::npos ? encodePath(content.path) : content.path}},
           {"size", {std::to_string(content.size)}, ValueType::integer},
           {"mime", {"application/vnd.osgi.bundle"}}}};
}

/// OSGi's own way to say that a bundle must never resolve.
Clause unresolvable() {
  return {"osgi.unresolvable", {}, {{"filter", "(&(must.not.resolve=*)(!(must.not.resolve=*)))"}}};
}

/// XML has no way to write most control characters, U+FFFE or U+FFFF.
bool fitsXml(const std::string& text) {
  return std::ranges::none_of(text, [](char c) { return isControl(c) && !isSpace(c); }) &&
         text.find("\xEF\xBF\xBE") == std::string::npos && text.find("\xEF\xBF\xBF") == std::string::npos;
}

void set(pugi::xml_node element, const char* name, const std::string& value) {
  if (!fitsXml(value)) throw InputError(inQuotes(value) + " has a character that XML cannot hold");
  element.append_attribute(name).set_value(value.c_str());
}

void addClause(pugi::xml_node element, const Clause& clause) {
  set(element, "namespace", clause.space);
  for (const Attribute& attribute : clause.attributes) {
    const pugi::xml_node child = element.append_child("attribute");
    set(child, "name", attribute.name);
    set(child, "value", valueText(attribute));
    if (attribute.list || attribute.type != ValueType::string) set(child, "type", typeText(attribute));
  }
  for (const auto& [name, value] : clause.directives) {
    const pugi::xml_node child = element.append_child("directive");
    set(child, "name", name);
    set(child, "value", value);
  }
}

}  // namespace

std::string writeResource(const Resource& resource, const Content& content) {
  pugi::xml_document document;
  pugi::xml_node element = document.append_child("resource");
  for (const Clause& capability : resource.capabilities) {
    // A manifest must not redirect its own download.
    if (capability.space != contentSpace) addClause(element.append_child("capability"), capability);
  }
  if (!content.path.empty()) addClause(element.append_child("capability"), clauseOf(content));
  for (const Clause& requirement : resource.requirements) addClause(element.append_child("requirement"), requirement);
  // Without the header that could not be read, it would seem to need less than it does.
  if (!resource.defect.empty() || !resource.refusal.empty())
    addClause(element.append_child("requirement"), unresolvable());
  std::ostringstream xml;
  element.print(xml, "  ", pugi::format_default, pugi::encoding_utf8, 1);
  return std::move(xml).str();
}

std::string writeIndex(std::span<const std::string> resources) {
  return fmt::format(R"(<?xml version="1.0" encoding="UTF-8"?>
<repository xmlns="http://www.osgi.org/xmlns/repository/v1.0.0">
{}</repository>
)",
                     fmt::join(resources, ""));
}

}  // namespace farsolve::osgi
