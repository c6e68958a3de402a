#include "resolver/model/filter.hpp"

#include <charconv>
#include <compare>
#include <optional>

#include "resolver/model/text.hpp"
#include "resolver/model/version.hpp"

namespace farsolve {
namespace {

using Op = Filter::Op;

template <class Number>
std::optional<Number> toNumber(std::string_view text) {
  if (text.starts_with('+')) text.remove_prefix(1);
  Number number{};
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
  if (error != std::errc() || end != text.data() + text.size()) return std::nullopt;
  return number;
}

template <class Number>
std::partial_ordering compareAs(std::string_view left, std::string_view right) {
  const auto a = toNumber<Number>(left);
  const auto b = toNumber<Number>(right);
  if (!a || !b) return std::partial_ordering::unordered;
  return *a <=> *b;
}

std::partial_ordering compare(ValueType type, std::string_view actual, std::string_view wanted) {
  if (type == ValueType::string) return actual <=> wanted;
  wanted = trimmed(wanted);
  if (type == ValueType::integer) return compareAs<std::int64_t>(actual, wanted);
  if (type == ValueType::real) return compareAs<double>(actual, wanted);
  if (!isOsgiVersion(wanted)) return std::partial_ordering::unordered;
  return compareVersions(VersionOrder::osgi, actual, wanted) <=> 0;
}

std::string squeezed(std::string_view text) {
  std::string result = lowered(text);
  std::erase_if(result, isSpace);
  return result;
}

bool fitsPattern(std::string_view text, std::string_view pattern) {
  std::vector<std::string> pieces(1);
  for (std::size_t at = 0; at < pattern.size(); ++at) {
    if (pattern[at] == '*') {
      pieces.emplace_back();
    } else {
      if (pattern[at] == '\\' && at + 1 < pattern.size()) ++at;
      pieces.back() += pattern[at];
    }
  }
  if (!text.starts_with(pieces.front())) return false;
  for (std::size_t piece = 0; piece + 1 < pieces.size(); ++piece) {
    const std::size_t found = text.find(pieces[piece]);
    if (found == std::string_view::npos) return false;
    text.remove_prefix(found + pieces[piece].size());
  }
  return text.ends_with(pieces.back());
}

bool passes(const Filter& test, ValueType type, std::string_view value) {
  if (test.op == Op::pattern) return type == ValueType::string && fitsPattern(value, test.value);
  if (test.op == Op::similar && type == ValueType::string) return squeezed(value) == squeezed(test.value);
  const std::partial_ordering order = compare(type, value, test.value);
  return test.op == Op::atLeast ? std::is_gteq(order) : test.op == Op::atMost ? std::is_lteq(order) : std::is_eq(order);
}

}  // namespace

bool Filter::matches(std::span<const Attribute> attributes) const {
  const auto holds = [&](const Filter& operand) { return operand.matches(attributes); };
  if (op == Op::all) return std::ranges::all_of(operands, holds);
  if (op == Op::any) return std::ranges::any_of(operands, holds);
  if (op == Op::negation) return std::ranges::none_of(operands, holds);
  const auto attribute = std::ranges::find(attributes, key, &Attribute::name);
  if (attribute == attributes.end()) return false;
  return op == Op::present || std::ranges::any_of(attribute->values, [&](const std::string& item) {
           return passes(*this, attribute->type, item);
         });
}

bool Filter::matches(const std::map<std::string, std::string>& properties) const {
  std::vector<Attribute> attributes;
  attributes.reserve(properties.size());
  for (const auto& [name, property] : properties) attributes.push_back({name, {property}});
  return matches(attributes);
}

bool Filter::mentions(std::string_view name) const {
  return key == name || std::ranges::any_of(operands, [&](const Filter& operand) { return operand.mentions(name); });
}

bool isValue(ValueType type, std::string_view text) { return std::is_eq(compare(type, text, text)); }

}  // namespace farsolve
