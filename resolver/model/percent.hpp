#pragma once

#include <charconv>
#include <string>
#include <string_view>

#include "resolver/model/text.hpp"

// Percent-encoding, as URLs and several of farsolve's own formats use it.
namespace farsolve {

/// Appends the byte as `%XX`.
inline void appendPercentEncoded(std::string& text, char c) {
  constexpr std::string_view digits = "0123456789ABCDEF";
  const auto byte = static_cast<unsigned char>(c);
  text += {'%', digits[byte / 16], digits[byte % 16]};
}

/// Encodes every byte of the text that `keep` rejects.
template <class Keep>
std::string percentEncoded(std::string_view text, Keep keep) {
  std::string result;
  for (const char c : text) keep(c) ? result.push_back(c) : appendPercentEncoded(result, c);
  return result;
}

/// A file's path as the path of a URL.
inline std::string encodePath(std::string_view path) {
  return percentEncoded(path,
                        [](char c) { return isLetter(c) || isDigit(c) || contains(std::string_view("-._~/"), c); });
}

inline std::string decodePath(std::string_view url) {
  std::string text;
  for (std::size_t at = 0; at < url.size(); ++at) {
    const std::string_view digits = url.substr(at + 1, 2);
    unsigned char byte = 0;
    const bool isEscape = url[at] == '%' && digits.size() == 2 &&
                          std::from_chars(digits.begin(), digits.end(), byte, 16).ptr == digits.end() && byte != 0;
    text += isEscape ? static_cast<char>(byte) : url[at];
    if (isEscape) at += 2;
  }
  return text;
}

}  // namespace farsolve
