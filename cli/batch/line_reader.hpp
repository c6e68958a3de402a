#pragma once

#include <cstddef>
#include <deque>
#include <optional>
#include <string>
#include <string_view>

#include "archive/io/files.hpp"

namespace farsolve::cli {

struct Line {
  std::size_t number = 0;  ///< from 1
  std::string text;        ///< UTF-8, without its line end
  bool cutShort = false;
};

/// Reads a text file, or standard input for `-`, in any encoding that decodeText knows. It hands out each line as soon
/// as its end has arrived, and decodes it alone, so no line depends on how the bytes were delivered.
class LineReader {
 public:
  /// Throws InputError. A line is cut short after `longestLine` bytes.
  LineReader(const std::string& file, std::size_t longestLine);

  /// Waits for the next line; nothing at the end of the input.
  std::optional<Line> next();

  /// How many lines `next` can return without waiting.
  [[nodiscard]] std::size_t ready() const { return lines_.size(); }

  [[nodiscard]] const std::string& name() const { return name_; }

  struct Encoding;

 private:
  void readMore();
  void splitLines();
  void extendLine(std::string_view bytes);
  void endLine();

  std::string name_;
  Descriptor input_;
  std::size_t longestLine_;
  const Encoding* encoding_ = nullptr;
  std::string unread_;
  Line current_;
  bool afterReturn_ = false;
  bool ended_ = false;
  std::deque<Line> lines_;
};

}  // namespace farsolve::cli
