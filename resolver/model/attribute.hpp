#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace farsolve {

enum class ValueType : std::uint8_t { string, version, integer, real };

/// A property of a capability. Its type decides how a filter's text is compared with it.
struct Attribute {
  std::string name;
  std::vector<std::string> values;  ///< exactly one, unless it is a list
  ValueType type = ValueType::string;
  bool list = false;

  bool operator==(const Attribute&) const = default;
};

}  // namespace farsolve
