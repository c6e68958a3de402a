#pragma once

#include <map>
#include <string>
#include <vector>

#include "resolver/model/attribute.hpp"

// A bundle in OSGi's own generic terms, which manifests and repository indexes both come down to.
namespace farsolve::osgi {

/// A capability or a requirement. A requirement's filter is its `filter` directive.
struct Clause {
  std::string space;
  std::vector<Attribute> attributes;
  std::map<std::string, std::string> directives;
  std::uint32_t line = 0;

  /// The directive's value, or nothing.
  [[nodiscard]] std::string_view directive(const std::string& name) const;

  /// The attribute's first value, or nothing.
  [[nodiscard]] std::string_view value(std::string_view name) const;
};

struct Resource {
  std::vector<Clause> capabilities;
  std::vector<Clause> requirements;          ///< dynamic ones, and those not effective when resolving, included
  std::string defect;                        ///< the first thing in it that is malformed, with its place
  std::string refusal;                       ///< likewise, the first reason for which a framework would not install it
  std::map<std::string, std::string> about;  ///< of a manifest, as `Description::about`
};

/// Reads a value whose type is written as `Version` or `List<Long>`; no type means a string. Throws InputError.
Attribute readAttribute(std::string name, std::string_view type, std::string_view value);

/// The type and the value as readAttribute reads them.
std::string typeText(const Attribute& attribute);
std::string valueText(const Attribute& attribute);

}  // namespace farsolve::osgi
