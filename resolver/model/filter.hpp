#pragma once

#include <map>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "resolver/model/attribute.hpp"

namespace farsolve {

/// An LDAP filter as OSGi defines it, such as `(&(width>=900)(!(kind=mono)))`.
struct Filter {
  enum class Op : std::uint8_t { all, any, negation, equal, similar, atLeast, atMost, present, pattern };

  Op op = Op::all;
  std::string key;
  std::string value;  ///< without escapes, except in a pattern
  std::vector<Filter> operands;

  /// Throws InputError that names the character at fault.
  static Filter parse(std::string_view text);

  /// The AND or OR of the operands; a single operand stands for itself.
  static Filter join(Op op, std::vector<Filter> operands);

  [[nodiscard]] bool matches(std::span<const Attribute> attributes) const;

  /// Properties are strings.
  [[nodiscard]] bool matches(const std::map<std::string, std::string>& properties) const;

  [[nodiscard]] bool mentions(std::string_view name) const;

  /// What `parse` reads as this filter.
  [[nodiscard]] std::string text() const;

  bool operator==(const Filter&) const = default;
};

/// Whether the text is a value of that type.
bool isValue(ValueType type, std::string_view text);

}  // namespace farsolve
