#pragma once

#include "adl/text/xml.hpp"

namespace farsolve::sbaz {

struct Key {
  std::string description;
  std::string names;  ///< the pattern of those it may edit; empty if it may edit keys
  std::string data;
};

/// The children of a `<key>` or a `<keycreate>`. Throws InputError for a key with any other right.
Key readKey(const XmlElement& element);

std::string writeKey(const Key& key, std::string_view element = "key");

}  // namespace farsolve::sbaz
