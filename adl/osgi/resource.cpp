#include "adl/osgi/resource.hpp"

#include <array>
#include <farsolve/error.hpp>

#include "adl/osgi/spaces.hpp"
#include "adl/text/decode.hpp"
#include "resolver/model/filter.hpp"
#include "resolver/model/text.hpp"

namespace farsolve::osgi {
namespace {

constexpr std::array<std::string_view, 4> typeNames{"String", "Version", "Long",
                                                    "Double"};  // in the order of ValueType

std::vector<std::string> itemsOf(std::string_view list) {
  if (trimmed(list).empty()) return {};
  std::vector<std::string> items(1);
  for (std::size_t at = 0; at < list.size(); ++at) {
    if (list[at] == ',') {
      items.emplace_back();
    } else {
      if (list.substr(at).starts_with("\\,") || list.substr(at).starts_with("\\\\")) ++at;
      items.back() += list[at];
    }
  }
  for (std::string& item : items) item = std::string(trimmed(item));
  return items;
}

std::string checkedValue(ValueType type, std::string_view text) {
  if (type == ValueType::string) return std::string(text);
  if (type == ValueType::version) return canonicalVersion(trimmed(text).empty() ? "0" : text);
  if (!isValue(type, trimmed(text))) {
    throw InputError(inQuotes(text) + " is not a " + std::string(typeNames[static_cast<std::size_t>(type)]));
  }
  return std::string(trimmed(text));
}

}  // namespace

std::string_view Clause::directive(const std::string& name) const {
  const auto found = directives.find(name);
  return found == directives.end() ? std::string_view() : found->second;
}

std::string_view Clause::value(std::string_view name) const {
  const auto found = std::ranges::find(attributes, name, &Attribute::name);
  return found == attributes.end() || found->values.empty() ? std::string_view() : found->values.front();
}

Attribute readAttribute(std::string name, std::string_view type, std::string_view value) {
  Attribute attribute{.name = std::move(name), .list = type.starts_with("List")};
  std::string_view item = trimmed(type.substr(attribute.list ? 4 : 0));
  if (attribute.list && item.starts_with('<') && item.ends_with('>')) item = trimmed(item.substr(1, item.size() - 2));
  const auto* known = item.empty() ? typeNames.begin() : std::ranges::find(typeNames, item);
  if (known == typeNames.end()) {
    throw InputError(inQuotes(type) + " is not a type; use String, Version, Long, Double or a List<> of one");
  }
  attribute.type = static_cast<ValueType>(known - typeNames.begin());
  attribute.values = attribute.list ? itemsOf(value) : std::vector{std::string(value)};
  for (std::string& text : attribute.values) text = checkedValue(attribute.type, text);
  return attribute;
}

std::string typeText(const Attribute& attribute) {
  const std::string name(typeNames[static_cast<std::size_t>(attribute.type)]);
  return attribute.list ? "List<" + name + ">" : name;
}

std::string valueText(const Attribute& attribute) {
  if (!attribute.list) return attribute.values.front();
  std::string text;
  for (const std::string& value : attribute.values) {
    if (&value != &attribute.values.front()) text += ',';
    for (const char c : value) text.append(c == ',' || c == '\\' ? "\\" : "").push_back(c);
  }
  return text;
}

}  // namespace farsolve::osgi
