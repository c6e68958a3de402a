#include "cli/batch/words.hpp"

#include <farsolve/error.hpp>

#include "resolver/model/text.hpp"

namespace farsolve::cli {
namespace {

// What a line picks up when it is copied from a web page.
constexpr std::string_view noBreakSpace = "\u00A0";

std::size_t spaceAtFront(std::string_view text) {
  if (text.starts_with(noBreakSpace)) return noBreakSpace.size();
  return !text.empty() && isSpace(text.front()) ? 1 : 0;
}

std::string_view skipSpace(std::string_view text) {
  while (const std::size_t length = spaceAtFront(text)) text.remove_prefix(length);
  return text;
}

char takeCharacter(std::string_view& rest, const char* complaintAtEnd) {
  if (rest.empty()) throw InputError(complaintAtEnd);
  const char character = rest.front();
  rest.remove_prefix(1);
  return character;
}

void takeQuoted(std::string_view& rest, char quote, std::string& word) {
  constexpr const char* unclosed = "a quote is not closed";
  for (char c = takeCharacter(rest, unclosed); c != quote; c = takeCharacter(rest, unclosed)) {
    const bool escapes = quote == '"' && c == '\\' && (rest.starts_with('"') || rest.starts_with('\\'));
    word += escapes ? takeCharacter(rest, unclosed) : c;
  }
}

std::string takeWord(std::string_view& rest) {
  constexpr const char* dangling = "the line ends in a backslash";
  std::string word;
  while (!rest.empty() && spaceAtFront(rest) == 0) {
    const char c = takeCharacter(rest, dangling);
    if (c == '"' || c == '\'') {
      takeQuoted(rest, c, word);
    } else {
      word += c == '\\' ? takeCharacter(rest, dangling) : c;
    }
  }
  return word;
}

}  // namespace

bool hasWords(std::string_view line) {
  line = skipSpace(line);
  return !line.empty() && line.front() != '#';
}

Words splitWords(std::string_view line) {
  line = skipSpace(line);
  Words result;
  for (std::string_view rest = line; hasWords(rest); rest = skipSpace(rest)) {
    result.words.push_back(takeWord(rest));
    result.written = line.substr(0, line.size() - rest.size());
  }
  return result;
}

}  // namespace farsolve::cli
