#include <farsolve/error.hpp>

#include "resolver/model/filter.hpp"
#include "resolver/model/limits.hpp"
#include "resolver/model/text.hpp"

namespace farsolve {
namespace {

using Op = Filter::Op;

constexpr std::size_t usualNesting = 4;  // spares real filters the look at the environment
constexpr std::size_t longestQuote = 120;

class FilterParser {
 public:
  explicit FilterParser(std::string_view text) : text_(text) {}

  Filter parse() && {
    Filter result = filter(1);
    if (at_ < text_.size()) fail("text follows its last )");
    return result;
  }

 private:
  [[noreturn]] void fail(const std::string& why) const {
    const std::string quote = std::string(text_.substr(0, longestQuote)) + (text_.size() > longestQuote ? "..." : "");
    throw InputError("bad filter \"" + quote + "\": " + why + " at character " + std::to_string(at_ + 1));
  }

  void skipSpace() {
    while (at_ < text_.size() && isSpace(text_[at_])) ++at_;
  }

  bool take(std::string_view sign) {
    if (!text_.substr(at_).starts_with(sign)) return false;
    at_ += sign.size();
    return true;
  }

  Filter filter(std::size_t depth) {
    if (depth > usualNesting) limits::filterDepth.check(depth, {}, "the nesting of the filter");
    skipSpace();
    if (!take("(")) fail("( is missing");
    skipSpace();
    Filter result = take("&")   ? group(Op::all, depth)
                    : take("|") ? group(Op::any, depth)
                    : take("!") ? group(Op::negation, depth)
                                : comparison();
    if (!take(")")) fail(") is missing");
    skipSpace();
    return result;
  }

  Filter group(Op op, std::size_t depth) {
    Filter result{.op = op};
    do {
      result.operands.push_back(filter(depth + 1));
    } while (op != Op::negation && text_.substr(at_).starts_with('('));
    return result;
  }

  Filter comparison() {
    const std::size_t end = std::min(text_.find_first_of("=<>~()", at_), text_.size());
    Filter result{.key = std::string(trimmed(text_.substr(at_, end - at_)))};
    if (result.key.empty()) fail("an attribute name is missing");
    at_ = end;
    result.op = take("=") ? Op::equal : take("~=") ? Op::similar : take(">=") ? Op::atLeast : Op::atMost;
    if (result.op == Op::atMost && !take("<=")) fail("one of =, ~=, >= and <= is missing");
    readValue(result);
    return result;
  }

  void readValue(Filter& result) {
    const std::size_t start = at_;
    bool wild = false;
    for (; at_ < text_.size() && text_[at_] != ')'; ++at_) {
      if (text_[at_] == '(') fail("a ( in a value needs a backslash");
      wild |= text_[at_] == '*';
      if (text_[at_] == '\\' && at_ + 1 < text_.size()) ++at_;
      result.value += text_[at_];
    }
    if (result.op != Op::equal && result.value.empty()) fail("a value is missing");
    if (result.op != Op::equal || !wild) return;
    result.value = text_.substr(start, at_ - start);
    result.op = trimmed(result.value) == "*" ? Op::present : Op::pattern;
  }

  std::string_view text_;
  std::size_t at_ = 0;
};

std::string_view signOf(Op op) {
  switch (op) {
    case Op::all:
      return "&";
    case Op::any:
      return "|";
    case Op::negation:
      return "!";
    case Op::similar:
      return "~=";
    case Op::atLeast:
      return ">=";
    case Op::atMost:
      return "<=";
    default:
      return "=";
  }
}

}  // namespace

Filter Filter::parse(std::string_view text) { return FilterParser(text).parse(); }

Filter Filter::join(Op op, std::vector<Filter> operands) {
  if (operands.size() == 1) return std::move(operands.front());
  return {.op = op, .operands = std::move(operands)};
}

std::string Filter::text() const {
  std::string result = "(" + key + std::string(signOf(op));
  for (const Filter& operand : operands) result += operand.text();
  for (const char c : value) {
    if (op != Op::pattern && op != Op::present && contains(std::string_view("()*\\"), c)) result += '\\';
    result += c;
  }
  return result + ")";
}

}  // namespace farsolve
