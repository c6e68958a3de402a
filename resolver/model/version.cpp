#include "resolver/model/version.hpp"

#include <array>
#include <utility>

#include "resolver/model/text.hpp"

namespace farsolve {
namespace {

std::string_view withoutLeadingZeros(std::string_view digits) {
  while (digits.starts_with('0')) digits.remove_prefix(1);
  return digits;
}

int compareNumbers(std::string_view left, std::string_view right) {
  left = withoutLeadingZeros(left);
  right = withoutLeadingZeros(right);
  if (left.size() != right.size()) return left.size() < right.size() ? -1 : 1;
  return left.compare(right);
}

bool isDottedNumber(std::string_view text) {
  return std::ranges::all_of(text, [](char c) { return isDigit(c) || c == '.'; });
}

int compareDottedNumbers(std::string_view left, std::string_view right) {
  while (!left.empty() || !right.empty()) {
    if (const int order = compareNumbers(takeUntil(left, '.'), takeUntil(right, '.'))) return order;
  }
  return 0;
}

// A nested list is always the last item of its parent, so a Maven version is a flat run of items with markers.
struct Item {
  enum Kind { word, listStart, number };  // in ascending order
  Kind kind;
  std::string text;  // empty for zero and for the words that mean "release"
};

constexpr std::array<std::string_view, 7> knownWords{"alpha", "beta", "milestone", "rc", "snapshot", "", "sp"};

int compareWords(std::string_view left, std::string_view right) {
  const auto rank = [](std::string_view word) { return std::ranges::find(knownWords, word) - knownWords.begin(); };
  return rank(left) != rank(right) ? static_cast<int>(rank(left) - rank(right)) : left.compare(right);
}

std::string canonicalWord(std::string word, bool beforeDigit) {
  if (beforeDigit && word == "a") return "alpha";
  if (beforeDigit && word == "b") return "beta";
  if (beforeDigit && word == "m") return "milestone";
  if (word == "cr") return "rc";
  if (word == "ga" || word == "final" || word == "release") return "";
  return word;
}

std::vector<Item> mavenItems(std::string_view text) {
  std::vector<Item> items;
  bool listIsEmpty = true;
  const auto openList = [&] {
    while (!items.empty() && items.back().kind != Item::listStart && items.back().text.empty()) items.pop_back();
    items.push_back({Item::listStart, ""});
    listIsEmpty = true;
  };
  while (!text.empty()) {
    const bool digits = isDigit(text.front());
    std::size_t length = 0;
    while (length < text.size() && text[length] != '.' && text[length] != '-' && isDigit(text[length]) == digits) {
      ++length;
    }
    const std::string_view run = text.substr(0, length);
    text.remove_prefix(length);
    const bool separated = text.starts_with('.') || text.starts_with('-');
    if (digits || run.empty()) {
      items.push_back({Item::number, std::string(withoutLeadingZeros(run))});
    } else {
      if (!separated && !listIsEmpty) openList();
      items.push_back({Item::word, canonicalWord(lowered(run), !separated && !text.empty())});
    }
    listIsEmpty = false;
    if (!text.empty() && !text.starts_with('.')) openList();
    if (separated) text.remove_prefix(1);
  }
  while (!items.empty() && items.back().text.empty()) items.pop_back();
  return items;
}

int compareWithNothing(const Item& item) {
  if (item.kind == Item::word) return compareWords(item.text, "");
  return item.text.empty() ? 0 : 1;
}

int compareItems(const Item& left, const Item& right) {
  if (left.kind != right.kind) return left.kind - right.kind;
  return left.kind == Item::word ? compareWords(left.text, right.text) : compareNumbers(left.text, right.text);
}

int compareMaven(std::string_view leftText, std::string_view rightText) {
  const std::vector<Item> left = mavenItems(leftText);
  const std::vector<Item> right = mavenItems(rightText);
  for (std::size_t at = 0; at < std::max(left.size(), right.size()); ++at) {
    const int order = at >= left.size()    ? -compareWithNothing(right[at])
                      : at >= right.size() ? compareWithNothing(left[at])
                                           : compareItems(left[at], right[at]);
    if (order != 0) return order;
  }
  return 0;
}

/// Takes the next number of a version and its dot; nothing if a qualifier comes first.
std::string_view takeNumber(std::string_view& rest) {
  const std::string_view number = rest.substr(0, std::ranges::find_if_not(rest, isDigit) - rest.begin());
  rest.remove_prefix(number.size());
  if (!number.empty() && rest.starts_with('.')) rest.remove_prefix(1);
  return number;
}

int compareQualified(std::string_view left, std::string_view right, bool unqualifiedLast) {
  for (int part = 0; part < 3; ++part) {
    if (const int order = compareNumbers(takeNumber(left), takeNumber(right))) return order;
  }
  if (unqualifiedLast && left.empty() != right.empty()) return left.empty() ? 1 : -1;
  return left.compare(right);
}

enum RunKind { letters, digits, others };  // in sbaz's ascending order

RunKind kindOf(char c) { return isLetter(c) ? letters : isDigit(c) ? digits : others; }

std::string_view takeRun(std::string_view& rest) {
  std::size_t length = 0;
  while (length < rest.size() && kindOf(rest[length]) == kindOf(rest.front())) ++length;
  return std::exchange(rest, rest.substr(length)).substr(0, length);
}

int compareSbaz(std::string_view left, std::string_view right) {
  while (!left.empty() && !right.empty()) {
    const RunKind kind = kindOf(left.front());
    if (kind != kindOf(right.front())) return kind - kindOf(right.front());
    const std::string_view a = takeRun(left);
    const std::string_view b = takeRun(right);
    if (const int order = kind == digits ? compareNumbers(a, b) : a.compare(b)) return order;
  }
  return static_cast<int>(right.empty()) - static_cast<int>(left.empty());
}

/// The next run of letters or of digits; empty at the end.
std::string_view takePhpPart(std::string_view& rest) {
  if (!rest.empty() && kindOf(rest.front()) == others) takeRun(rest);
  return takeRun(rest);
}

/// Twice PHP's rank around that of a number, so that the end of a version fits in just below numbers.
int phpRank(std::string_view part) {
  if (part.empty()) return -1;
  if (isDigit(part.front())) return 0;
  constexpr std::array<std::pair<std::string_view, int>, 6> words{
      {{"dev", -8}, {"a", -6}, {"b", -4}, {"RC", -2}, {"rc", -2}, {"p", 2}}};
  const auto* known = std::ranges::find_if(words, [&](const auto& word) { return part.starts_with(word.first); });
  return known == words.end() ? -10 : known->second;
}

int comparePhp(std::string_view left, std::string_view right) {
  while (!left.empty() || !right.empty()) {
    const std::string_view a = takePhpPart(left);
    const std::string_view b = takePhpPart(right);
    if (phpRank(a) != phpRank(b)) return phpRank(a) - phpRank(b);
    if (const int order = phpRank(a) == 0 ? compareNumbers(a, b) : 0) return order;
  }
  return 0;
}

bool isPhpPreRelease(std::string_view version) {
  while (!version.empty()) {
    if (phpRank(takePhpPart(version)) < phpRank("")) return true;
  }
  return false;
}

}  // namespace

int compareVersions(VersionOrder order, std::string_view left, std::string_view right) {
  if (left.empty() || right.empty()) return static_cast<int>(right.empty()) - static_cast<int>(left.empty());
  if (order == VersionOrder::integer) return compareNumbers(left, right);
  if (order == VersionOrder::sbaz) return compareSbaz(left, right);
  if (order == VersionOrder::php) return comparePhp(left, right);
  if (order == VersionOrder::string) return left.compare(right);
  if (order == VersionOrder::osgi || order == VersionOrder::triplet) {
    return compareQualified(left, right, order == VersionOrder::triplet);
  }
  if (isDottedNumber(left) && isDottedNumber(right)) return compareDottedNumbers(left, right);
  return compareMaven(left, right);
}

bool isPreRelease(VersionOrder order, std::string_view version) {
  if (order == VersionOrder::php) return isPhpPreRelease(version);
  if (order != VersionOrder::maven || isDottedNumber(version)) return false;
  return std::ranges::any_of(mavenItems(version), [](const Item& item) { return compareWithNothing(item) < 0; });
}

bool isOsgiVersion(std::string_view text) {
  if (text.empty() || text.ends_with('.')) return false;
  for (int part = 0; part < 3 && !text.empty(); ++part) {
    const std::string_view number = takeUntil(text, '.');
    if (number.empty() || !std::ranges::all_of(number, isDigit)) return false;
  }
  return std::ranges::all_of(text, [](char c) { return isDigit(c) || isLetter(c) || c == '_' || c == '-'; });
}

bool isVersion(std::string_view text) {
  const auto isPlain = [](char c) { return isDigit(c) || isLetter(c); };
  if (text.empty() || !isPlain(text.back())) return isOsgiVersion(text);
  return isPlain(text.front()) && std::ranges::all_of(text, [&](char c) {
           return isPlain(c) || c == '.' || c == '-' || c == '_' || c == '+' || c == '~';
         });
}

}  // namespace farsolve
