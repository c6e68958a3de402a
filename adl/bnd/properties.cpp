#include "adl/bnd/properties.hpp"

#include <charconv>
#include <farsolve/error.hpp>

#include "adl/text/decode.hpp"
#include "resolver/model/text.hpp"

namespace farsolve::bnd {
namespace {

constexpr bool isBlank(char c) { return c == ' ' || c == '\t' || c == '\f'; }

class PropertyParser {
 public:
  PropertyParser(std::string_view text, const std::string& file) : rest_(text), file_(file) {}

  std::vector<Property> parse() && {
    std::vector<Property> properties;
    for (; !rest_.empty(); ++line_) {
      skipBlanks();
      const bool isComment = rest_.starts_with('#') || rest_.starts_with('!') || rest_.starts_with("//");
      if (!isComment && !rest_.empty() && rest_.front() != '\n') properties.push_back(property());
      takeUntil(rest_, '\n');
    }
    return properties;
  }

 private:
  [[noreturn]] void fail(const std::string& why) const { throw InputError({file_, line_}, why); }

  void skipBlanks() {
    while (!rest_.empty() && isBlank(rest_.front())) rest_.remove_prefix(1);
  }

  Property property() {
    Property result{.file = file_, .line = line_};
    result.key = textUntil(":= \t\f\n");
    std::erase(result.key, lineMark);
    if (result.key.starts_with('-')) result.key = lowered(result.key);
    skipBlanks();
    if (rest_.starts_with(':') || rest_.starts_with('=')) rest_.remove_prefix(1);
    skipBlanks();
    result.value = textUntil("\n");
    result.lastLine = line_;
    // Without this, a lost backslash would cut a list short in silence.
    if (result.key.find_first_of(";,") != std::string::npos)
      fail(inQuotes(result.key) + " is no key; is a backslash missing at the end of the line before?");
    return result;
  }

  std::string textUntil(std::string_view ends) {
    std::string text;
    while (!rest_.empty() && !contains(ends, rest_.front())) {
      const char next = rest_.front();
      rest_.remove_prefix(1);
      if (next == lineMark) fail("it holds a zero byte, so it is no text");
      next == '\\' ? addEscape(text) : text.push_back(next);
    }
    return text;
  }

  void addEscape(std::string& text) {
    const std::size_t end = rest_.find_first_not_of(" \t\f");
    if (end == std::string_view::npos) return;
    if (rest_[end] == '\n') {
      rest_.remove_prefix(end + 1);
      text += lineMark;
      ++line_;
      return skipBlanks();
    }
    const char sign = rest_.front();
    rest_.remove_prefix(1);
    if (sign == 'u') return addCodeUnit(text);
    const std::size_t control = std::string_view("tnrf").find(sign);
    text += control == std::string_view::npos ? sign : "\t\n\r\f"[control];
  }

  char32_t codeUnit() {
    constexpr std::size_t length = 4;
    const std::string_view digits = rest_.substr(0, length);
    std::uint32_t unit = 0;
    if (digits.size() < length || std::from_chars(digits.begin(), digits.end(), unit, 16).ptr != digits.end() ||
        unit == 0) {
      fail("\\u needs four hexadecimal digits; write \\\\ for a backslash");
    }
    rest_.remove_prefix(length);
    return unit;
  }

  void addCodeUnit(std::string& text) {
    constexpr char32_t high = 0xD800;
    constexpr char32_t low = 0xDC00;
    constexpr char32_t span = 0x400;
    const char32_t first = codeUnit();
    if (first < high || first >= low + span) return appendUtf8(text, first);
    const bool hasPartner = first < low && rest_.starts_with("\\u");
    if (hasPartner) rest_.remove_prefix(2);
    const char32_t second = hasPartner ? codeUnit() : 0;
    if (second < low || second >= low + span) fail("\\u gives half of a character");
    appendUtf8(text, 0x10000 + (first - high) * span + (second - low));
  }

  std::string_view rest_;
  const std::string& file_;
  std::uint32_t line_ = 1;
};

/// How a file spells ASCII: in one, two or four bytes, of which one is not zero.
struct Encoding {
  std::size_t width = 1;
  std::size_t significant = 0;

  static Encoding of(std::string_view bytes) {
    using namespace std::string_view_literals;
    const auto isZero = [&](std::size_t at) { return at < bytes.size() && bytes[at] == '\0'; };
    if (isZero(0) && isZero(1)) return {4, 3};
    if (isZero(2) && isZero(3)) return {4, 0};
    if (isZero(0) || bytes.starts_with("\xFE\xFF"sv)) return {2, 1};
    if (isZero(1) || bytes.starts_with("\xFF\xFE"sv)) return {2, 0};
    return {};
  }

  [[nodiscard]] std::string encoded(std::string_view ascii) const {
    std::string bytes(ascii.size() * width, '\0');
    for (std::size_t at = 0; at < ascii.size(); ++at) bytes[at * width + significant] = ascii[at];
    return bytes;
  }
};

/// Offsets in the file's bytes.
struct Line {
  std::size_t start;
  std::size_t end;  ///< before its line end
};

std::size_t markLength(std::string_view bytes, const Encoding& encoding) {
  if (encoding.width == 1) return bytes.starts_with("\xEF\xBB\xBF") ? 3 : 0;
  return contains(bytes.substr(0, encoding.width), '\xFE') ? encoding.width : 0;
}

std::vector<Line> linesOf(std::string_view bytes, const Encoding& encoding) {
  const std::string feed = encoding.encoded("\n");
  const std::string carriage = encoding.encoded("\r");
  std::vector<Line> lines{{markLength(bytes, encoding), bytes.size()}};
  for (std::size_t at = 0; at + encoding.width <= bytes.size(); at += encoding.width) {
    const std::string_view rest = bytes.substr(at);
    if (!rest.starts_with(feed) && !rest.starts_with(carriage)) continue;
    lines.back().end = at;
    if (rest.starts_with(carriage + feed)) at += encoding.width;
    lines.push_back({at + encoding.width, bytes.size()});
  }
  return lines;
}

}  // namespace

std::vector<Property> parseProperties(std::string bytes, const std::string& file) {
  const std::string text = decodeText(std::move(bytes));
  return PropertyParser(text, file).parse();
}

std::string withProperty(std::string_view bytes, const Property* old, std::string_view text) {
  const Encoding encoding = Encoding::of(bytes);
  const std::vector<Line> lines = linesOf(bytes, encoding);
  const std::string lineEnd = lines.size() == 1
                                  ? encoding.encoded("\n")
                                  : std::string(bytes.substr(lines[0].end, lines[1].start - lines[0].end));
  std::string written;
  for (const std::string_view line : split(text, '\n'))
    written.append(written.empty() ? "" : lineEnd).append(encoding.encoded(line));
  if (old != nullptr) {
    const std::size_t start = lines.at(old->line - 1).start;
    return std::string(bytes).replace(start, lines.at(old->lastLine - 1).end - start, written);
  }
  // A blank line comes first, since the last one may end with a backslash.
  return std::string(bytes) + (lines.back().start == bytes.size() ? "" : lineEnd) + lineEnd + written + lineEnd;
}

}  // namespace farsolve::bnd
