#include "adl/classfile/accepted_breaks.hpp"

#include "adl/text/decode.hpp"
#include "resolver/model/text.hpp"

namespace farsolve::jvm {
namespace {

std::string withoutBlanks(std::string_view text) {
  std::string packed(text);
  std::erase_if(packed, isSpace);
  return packed;
}

bool matchesPattern(std::string_view pattern, std::string_view text) {
  const std::vector<std::string_view> parts = split(pattern, '*');
  if (parts.size() == 1) return pattern == text;
  if (!text.starts_with(parts.front())) return false;
  text.remove_prefix(parts.front().size());
  for (std::size_t at = 1; at + 1 < parts.size(); ++at) {
    const std::size_t start = text.find(parts[at]);
    if (start == std::string_view::npos) return false;
    text.remove_prefix(start + parts[at].size());
  }
  return text.ends_with(parts.back());
}

}  // namespace

bool AcceptedBreak::covers(const LinkFinding& finding) const {
  return matchesPattern(from, finding.from) &&
         matchesPattern(withoutBlanks(reference), withoutBlanks(finding.reference));
}

std::vector<AcceptedBreak> readAcceptedBreaks(std::string bytes, const std::string& file) {
  const std::string text = decodeText(std::move(bytes));
  std::vector<AcceptedBreak> accepted;
  std::size_t number = 0;
  for (std::string_view line : split(text, '\n')) {
    const Where where{file, ++number};
    const std::string words = onOneLine(takeUntil(line, '#'));
    std::string_view rest = trimmed(words);
    if (rest.empty()) continue;
    const std::string_view from = takeUntil(rest, ' ');
    if (lowered(takeUntil(rest, ' ')) != "needs" || rest.empty())
      throw InputError(where, "a line must read CLASS needs REFERENCE, as in a warning; * stands for any text");
    accepted.push_back({std::string(from), std::string(rest), where});
  }
  return accepted;
}

}  // namespace farsolve::jvm
