#include "adl/xp/scanner.hpp"

#include <farsolve/error.hpp>

#include "resolver/model/text.hpp"

namespace farsolve::xp {

void Scanner::fail(const std::string& cause) const { throw InputError({file_, line_}, cause); }

void Scanner::advance(std::size_t count) {
  const std::string_view passed = rest_.substr(0, count);
  line_ += static_cast<std::uint32_t>(std::ranges::count(passed, '\n'));
  rest_.remove_prefix(passed.size());
}

/// A whole string, or else one character.
void Scanner::skipToken() {
  const char quote = rest_.front();
  std::size_t length = 1;
  if (quote == '\'' || quote == '"') {
    while (length < rest_.size() && rest_[length] != quote) length += rest_[length] == '\\' ? 2 : 1;
    if (length++ >= rest_.size()) fail("a string is not closed");
  }
  advance(length);
}

void Scanner::skipAnnotation() {
  const Scanner start = *this;
  advance(1);
  int depth = 0;
  do {
    if (rest_.empty()) start.fail("an annotation is not closed");
    depth += static_cast<int>(rest_.front() == '[') - static_cast<int>(rest_.front() == ']');
    skipToken();
  } while (depth > 0);
}

void Scanner::skipSpace() {
  while (!rest_.empty()) {
    if (isSpace(rest_.front())) {
      advance(1);
    } else if (rest_.starts_with("#[")) {
      skipAnnotation();
    } else if (rest_.starts_with('#') || rest_.starts_with("//")) {
      advance(rest_.find('\n'));
    } else if (rest_.starts_with("/*")) {
      const std::size_t end = rest_.find("*/", 2);
      if (end == std::string_view::npos) fail("a comment is not closed");
      advance(end + 2);
    } else if (rest_.starts_with("<?")) {
      advance(lowered(rest_.substr(2, 3)) == "php" ? 5 : 2);
    } else {
      return;
    }
  }
}

std::string_view Scanner::word() {
  skipSpace();
  std::size_t length = 0;
  for (; length < rest_.size(); ++length) {
    const char c = rest_[length];
    const bool startsComment = rest_.substr(length).starts_with("//") || rest_.substr(length).starts_with("/*");
    if (startsComment || !(isLetter(c) || isDigit(c) || contains(std::string_view("_/.-\\"), c))) break;
  }
  const std::string_view found = rest_.substr(0, length);
  advance(length);
  return found;
}

bool Scanner::take(char mark) {
  skipSpace();
  if (!rest_.starts_with(mark)) return false;
  advance(1);
  return true;
}

std::string Scanner::parenthesised() {
  if (!take('(')) return {};
  const std::size_t end = rest_.find_first_of("(){");
  if (end == std::string_view::npos || rest_[end] != ')') fail("the ) after a version is missing");
  std::string inside(trimmed(rest_.substr(0, end)));
  advance(end + 1);
  return inside;
}

void Scanner::skipStatement() {
  while (!take(';') && !take('{')) {
    if (rest_.empty()) throw InputError({file_}, "it has no header such as `module name(1.0) {`");
    skipToken();
  }
}

}  // namespace farsolve::xp
