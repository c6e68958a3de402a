#pragma once

#include <charconv>
#include <string>

#include "resolver/model/text.hpp"

// Texts in a row, each as `LENGTH:BYTES`. Static indexes store format data in this form.
namespace farsolve {

inline void addFields(std::string& text, std::initializer_list<std::string_view> fields) {
  for (const std::string_view field : fields) text.append(std::to_string(field.size())).append(":").append(field);
}

/// Empty at the end, and where the text is damaged.
inline std::string takeField(std::string_view& text) {
  const std::string_view digits = takeUntil(text, ':');
  std::size_t length = 0;
  std::from_chars(digits.begin(), digits.end(), length);
  std::string field(text.substr(0, length));
  text.remove_prefix(field.size());
  return field;
}

}  // namespace farsolve
