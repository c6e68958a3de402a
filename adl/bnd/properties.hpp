#pragma once

#include <cstdint>
#include <string>
#include <vector>

// The syntax of bnd's files, which is that of Java's properties.
namespace farsolve::bnd {

/// Stands in a value wherever the file goes on to the next line.
inline constexpr char lineMark = '\0';

struct Property {
  std::string key;    ///< an instruction's, which starts with a dash, is in lower case
  std::string value;  ///< without escapes
  std::string file;
  std::uint32_t line = 0;
  std::uint32_t lastLine = 0;
};

/// In the order of the file. Throws InputError.
std::vector<Property> parseProperties(std::string bytes, const std::string& file);

/// The file with ASCII `text` in place of a property's lines, or at its end if `old` is null. Every other byte stays,
/// and the text takes the file's encoding and line ends.
std::string withProperty(std::string_view bytes, const Property* old, std::string_view text);

}  // namespace farsolve::bnd
