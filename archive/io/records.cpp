#include "archive/io/records.hpp"

#include <fmt/format.h>

#include <charconv>
#include <farsolve/error.hpp>

#include "resolver/model/percent.hpp"
#include "resolver/model/text.hpp"

namespace farsolve {
namespace {

constexpr std::string_view lastLine = "end";
constexpr std::string_view byteOrderMark = "\xEF\xBB\xBF";

template <class Number>
bool parseWhole(std::string_view text, Number& value, int base) {
  const auto [end, error] = std::from_chars(text.begin(), text.end(), value, base);
  return error == std::errc() && end == text.end();
}

}  // namespace

RecordWriter::RecordWriter(RecordFormat format) : format_(format) {
  add({format.name, std::to_string(format.version)});
}

void RecordWriter::add(std::initializer_list<std::string_view> fields) {
  for (const std::string_view field : fields) {
    for (const char& c : field) {
      const bool isOuterSpace = c == ' ' && format_.meetsEditors && (&c == &field.front() || &c == &field.back());
      // UTF-8 writes the controls from U+0080 on with this byte first.
      const bool startsControl = c == '\xC2' && &c != &field.back() && static_cast<unsigned char>((&c)[1]) < 0xA0;
      const bool endsControl = &c != &field.front() && (&c)[-1] == '\xC2' && static_cast<unsigned char>(c) < 0xA0;
      if (c == '%' || isControl(c) || isOuterSpace || startsControl || endsControl) {
        appendPercentEncoded(text_, c);
      } else {
        text_ += c;
      }
    }
    text_ += '\t';
  }
  while (format_.meetsEditors && text_.ends_with("\t\t")) text_.pop_back();
  text_.back() = '\n';
}

std::string RecordWriter::finish() && {
  add({lastLine});
  return std::move(text_);
}

RecordReader::RecordReader(RecordFormat format, std::string file, std::string_view text)
    : format_(format), file_(std::move(file)), rest_(text) {
  if (rest_.starts_with(byteOrderMark)) rest_.remove_prefix(byteOrderMark.size());
  if (!next() || !is(format.name, 1)) fail(fmt::format("it does not start with {}", format.name));
  if (number(1) > format.version) {
    throw NewerFormatError(
        {file_, line_},
        fmt::format("a newer farsolve wrote this in format {}; this one reads up to {}", number(1), format.version));
  }
}

bool RecordReader::next() {
  std::string_view line;
  while (trimmed(line).empty() || (format_.meetsEditors && trimmed(line).starts_with('#'))) {
    if (rest_.empty()) fail("it is cut short");
    line = takeUntil(rest_, '\n');
    ++line_;
  }
  if (line.ends_with('\r')) line.remove_suffix(1);
  if (format_.meetsEditors) line = trimmed(line);
  if (line.size() > longestLine_) limits::line.refuse(where(), "the line");
  fields_.clear();  // not `split`, which would allocate a new vector for each line
  for (std::string_view rest = line; fields_.empty() || fields_.back().end() != line.end();)
    fields_.push_back(takeUntil(rest, '\t'));
  if (format_.meetsEditors) std::ranges::transform(fields_, fields_.begin(), trimmed);
  return line != lastLine;
}

bool RecordReader::is(std::string_view keyword, std::size_t count) const {
  if (fields_.front() != keyword) return false;
  if (format_.meetsEditors ? fields_.size() > count + 1 : fields_.size() != count + 1)
    fail(fmt::format("{} needs {} field{}", keyword, count, count == 1 ? "" : "s"));
  return true;
}

std::string RecordReader::text(std::size_t field) const {
  std::string_view rest = at(field);
  std::string text;
  while (rest.find('%') != std::string_view::npos) {
    text += takeUntil(rest, '%');
    unsigned char byte = 0;
    if (rest.size() < 2 || !parseWhole(rest.substr(0, 2), byte, 16)) fail("a % lacks its two hex digits");
    text += static_cast<char>(byte);
    rest.remove_prefix(2);
  }
  return text.append(rest);
}

std::uint64_t RecordReader::number(std::size_t field) const {
  std::uint64_t value = 0;
  if (!parseWhole(at(field), value, 10)) fail(fmt::format("\"{}\" is not a number", at(field)));
  return value;
}

bool RecordReader::choice(std::size_t field, std::string_view no, std::string_view yes) const {
  if (at(field) != no && at(field) != yes) {
    fail(fmt::format("\"{}\" is neither {} nor {}", at(field), no, yes));
  }
  return at(field) == yes;
}

std::size_t RecordReader::oneOf(std::size_t field, std::span<const std::string_view> words) const {
  const auto found = std::ranges::find(words, at(field));
  if (found == words.end()) fail(fmt::format("\"{}\" is not one of {}", at(field), fmt::join(words, ", ")));
  return static_cast<std::size_t>(found - words.begin());
}

std::string RecordReader::path(std::size_t field) const {
  std::string path = text(field);
  const auto strays = [](std::string_view part) { return part.empty() || part == "." || part == ".."; };
  if (contains(path, '\0') || std::ranges::any_of(split(path, '/'), strays)) {
    fail(fmt::format("\"{}\" is not a path below the root", at(field)));
  }
  return path;
}

void RecordReader::fail(std::string_view cause) const {
  throw InputError({file_, line_}, fmt::format("the file is damaged: {}", cause));
}

}  // namespace farsolve
