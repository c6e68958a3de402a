#pragma once

#include <algorithm>
#include <string>
#include <string_view>
#include <vector>

namespace farsolve {

// ASCII only, so that no result depends on the locale.
constexpr bool isDigit(char c) { return c >= '0' && c <= '9'; }
constexpr char toLower(char c) { return c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c; }
constexpr bool isLetter(char c) { return toLower(c) >= 'a' && toLower(c) <= 'z'; }
constexpr bool isSpace(char c) { return c == ' ' || c == '\t' || c == '\r' || c == '\n'; }
constexpr bool isControl(char c) { return static_cast<unsigned char>(c) < 0x20 || c == 0x7f; }

inline std::string lowered(std::string_view text) {
  std::string result(text);
  std::ranges::transform(result, result.begin(), toLower);
  return result;
}

constexpr std::string_view trimmed(std::string_view text) {
  while (!text.empty() && isSpace(text.front())) text.remove_prefix(1);
  while (!text.empty() && isSpace(text.back())) text.remove_suffix(1);
  return text;
}

/// Each run of white space becomes one space.
inline std::string onOneLine(std::string_view text) {
  std::string result;
  for (const char c : trimmed(text)) {
    if (!isSpace(c) || result.back() != ' ') result += isSpace(c) ? ' ' : c;
  }
  return result;
}

/// Returns the text before the first `separator`, and leaves what follows it in `rest`.
constexpr std::string_view takeUntil(std::string_view& rest, char separator) {
  const std::size_t end = rest.find(separator);
  const std::string_view head = rest.substr(0, end);
  rest.remove_prefix(end == std::string_view::npos ? rest.size() : end + 1);
  return head;
}

inline std::vector<std::string_view> split(std::string_view text, char separator) {
  std::vector<std::string_view> parts;
  const auto count = std::ranges::count(text, separator);
  for (std::ptrdiff_t part = 0; part <= count; ++part) parts.push_back(takeUntil(text, separator));
  return parts;
}

inline bool hasExtension(std::string_view name, std::string_view extension) {
  return name.size() > extension.size() &&
         std::ranges::equal(name.substr(name.size() - extension.size()), extension, {}, toLower);
}

template <class Container, class Value>
bool contains(const Container& container, const Value& value) {
  return std::find(container.begin(), container.end(), value) != container.end();
}

/// Appends unless it is there already; for short lists whose order matters.
template <class T, class Value>
void appendOnce(std::vector<T>& list, Value&& value) {
  if (!contains(list, value)) list.emplace_back(std::forward<Value>(value));
}

template <class T>
void sortUnique(std::vector<T>& list) {
  std::sort(list.begin(), list.end());
  list.erase(std::unique(list.begin(), list.end()), list.end());
}

}  // namespace farsolve
