#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace farsolve::cli {

/// The values are those of ANSI.
enum class Ink { plain = 0, bold = 1, faint = 2, red = 31, green = 32, yellow = 33, cyan = 36 };

struct Cell {
  std::string text;
  Ink ink = Ink::plain;
};

using Row = std::vector<Cell>;

/// Lines for people. Whatever goes in is made printable, so only this class writes line ends and colours.
class Text {
 public:
  explicit Text(bool colour = false) : colour_(colour) {}

  Text& add(std::string_view text, Ink ink = Ink::plain);
  Text& line(std::string_view text = "", Ink ink = Ink::plain);

  /// Indented rows in aligned columns. The last cell of a row widens no column, and neither does a very long one.
  Text& table(std::span<const Row> rows, std::size_t gap = 2);

  [[nodiscard]] std::string_view view() const { return buffer_; }
  void clear() { buffer_.clear(); }

 private:
  bool colour_;
  std::string buffer_;
};

/// `1 package`, `2 packages`.
std::string counted(std::size_t count, std::string_view noun);

/// `name 1.0`, or the name alone.
std::string titleOf(std::string_view name, std::string_view version);

}  // namespace farsolve::cli
