#include "resolver/model/range.hpp"

#include <farsolve/error.hpp>

#include "resolver/model/text.hpp"

namespace farsolve {
namespace {

class RangeParser {
 public:
  explicit RangeParser(std::string_view text) : text_(text), rest_(trimmed(text)) {}

  std::vector<Range::Bound> parse() && {
    if (rest_ == Range::unversioned) return {{.version = "", .equal = true, .startsInterval = true}};
    if (rest_.size() > 2 && rest_.starts_with('"') && rest_.ends_with('"')) {
      return {{.version = std::string(rest_.substr(1, rest_.size() - 2)), .equal = true, .startsInterval = true}};
    }
    const bool bracketed = rest_.starts_with('[') || rest_.starts_with('(');
    while (!rest_.empty()) {
      bracketed ? interval() : comparison();
      rest_ = trimmed(rest_);
      if (rest_.starts_with(',')) {
        rest_ = trimmed(rest_.substr(1));
        if (rest_.empty()) fail("it ends with a comma");
      }
    }
    return std::move(bounds_);
  }

 private:
  [[noreturn]] void fail(const std::string& why) const {
    throw InputError("bad version range \"" + std::string(text_) + "\": " + why);
  }

  void add(std::string_view version, bool below, bool equal, bool above) {
    if (version.empty()) fail("a version is missing");
    if (!isVersion(version)) fail("\"" + std::string(version) + "\" is not a version");
    bounds_.push_back({std::string(version), below, equal, above, startsInterval_});
    startsInterval_ = false;
  }

  void interval() {
    if (!rest_.starts_with('[') && !rest_.starts_with('(')) fail("an interval starts with [ or (");
    const std::size_t end = rest_.find_first_of("])");
    if (end == std::string_view::npos) fail("the closing ] or ) is missing");
    const bool closedBelow = rest_.front() == '[';
    const bool closedAbove = rest_[end] == ']';
    const auto ends = split(rest_.substr(1, end - 1), ',');
    const std::string_view low = trimmed(ends.front());
    const std::string_view high = trimmed(ends.back());
    rest_.remove_prefix(end + 1);
    startsInterval_ = true;
    if (ends.size() > 2) fail("an interval has two ends");
    if (low.empty() && high.empty()) fail("a version is missing");
    if (!low.empty()) add(low, false, closedBelow, true);
    if (!high.empty()) add(high, true, closedAbove, false);
    if (low.empty() || high.empty()) return;
    const auto isEmptyIn = [&](VersionOrder order) {
      const int side = compareVersions(order, low, high);
      return side > 0 || (side == 0 && !(closedBelow && closedAbove));
    };
    if (isEmptyIn(VersionOrder::maven) &&
        (!isOsgiVersion(low) || !isOsgiVersion(high) || isEmptyIn(VersionOrder::osgi))) {
      fail("no version lies between its ends");
    }
  }

  void comparison() {
    const std::string_view sign = rest_.substr(0, rest_.find_first_not_of("<>=!"));
    rest_ = trimmed(rest_.substr(sign.size()));
    const std::string_view version = rest_.substr(0, rest_.find_first_of(" \t,<>=!"));
    rest_.remove_prefix(version.size());
    if (sign.empty() && (version.ends_with('*') || version.ends_with('+'))) {
      add(version.substr(0, version.size() - 1), false, version.ends_with('*'), true);
    } else if (sign.empty() && (!bounds_.empty() || !rest_.empty())) {
      fail("a bare version stands alone; write an interval such as [1,2)");
    } else if (sign.empty() || sign == "=" || sign == "==") {
      add(version, false, true, false);
    } else if (sign == "!=") {
      add(version, true, false, true);
    } else if (sign == "<" || sign == "<=" || sign == ">" || sign == ">=") {
      add(version, sign.front() == '<', sign.back() == '=', sign.front() == '>');
    } else {
      fail("\"" + std::string(sign) + "\" is not a comparison");
    }
  }

  std::string_view text_;
  std::string_view rest_;
  std::vector<Range::Bound> bounds_;
  bool startsInterval_ = true;
};

}  // namespace

std::string Range::exactly(std::string_view version) {
  if (version.empty()) return std::string(unversioned);
  return isVersion(version) ? std::string(version) : '"' + std::string(version) + '"';
}

Range Range::parse(std::string_view text) {
  Range range;
  range.bounds_ = RangeParser(text).parse();
  return range;
}

bool Range::admits(VersionOrder order, std::string_view version) const {
  if (bounds_.empty()) return true;
  if (version.empty()) return bounds_.front().version.empty();
  bool holds = false;
  for (const Bound& bound : bounds_) {
    if (bound.startsInterval && holds) return true;
    if (!bound.startsInterval && !holds) continue;
    const int side = compareVersions(order, version, bound.version);
    holds = side < 0 ? bound.below : side == 0 ? bound.equal : bound.above;
  }
  return holds;
}

Filter Range::asFilter(std::string_view key) const {
  using Op = Filter::Op;
  Filter intervals{.op = bounds_.empty() ? Op::all : Op::any};
  for (const Bound& bound : bounds_) {
    // A bound that leaves out its own version is the negation of the opposite one.
    const Op op = bound.below == bound.above ? Op::equal : bound.above == bound.equal ? Op::atLeast : Op::atMost;
    Filter test{op, std::string(key), bound.version};
    if (!bound.equal) test = {.op = Op::negation, .operands = {test}};
    if (bound.startsInterval) intervals.operands.emplace_back();
    intervals.operands.back().operands.push_back(std::move(test));
  }
  return intervals;
}

int Range::sideOf(VersionOrder order, std::string_view version) const {
  bool tooOld = false;
  bool tooNew = false;
  for (const Bound& bound : bounds_) {
    const int side = compareVersions(order, version, bound.version);
    const bool excludedEnd = side == 0 && !bound.equal;
    tooOld |= !bound.below && (side < 0 || excludedEnd);
    tooNew |= !bound.above && (side > 0 || excludedEnd);
  }
  return static_cast<int>(tooNew) - static_cast<int>(tooOld);
}

}  // namespace farsolve
