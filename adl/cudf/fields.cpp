#include "adl/cudf/fields.hpp"

#include <farsolve/error.hpp>

#include "adl/text/decode.hpp"
#include "resolver/model/text.hpp"

namespace farsolve {

bool CudfFields::next(CudfField& field) {
  field.afterBlank = line_ == 0;
  std::string_view text;
  while (text.empty() || text.front() == '#') {
    if (rest_.empty()) return false;
    text = takeLine();
    if (trimmed(text).empty()) text = {};
    field.afterBlank |= text.empty();
  }
  fieldLine_ = line_;
  if (isContinued()) text = joined(text);
  const std::size_t colon = text.find(':');
  if (colon == std::string_view::npos) throw InputError("expected \"key: value\" but found " + inQuotes(text));
  field.key = trimmed(text.substr(0, colon));
  field.value = trimmed(text.substr(colon + 1));
  if (std::ranges::any_of(field.key, [](char c) { return c != toLower(c); })) {
    field.key = rewritten_.emplace_back(lowered(field.key));
  }
  return true;
}

std::string_view CudfFields::takeLine() {
  ++line_;
  return takeUntil(rest_, '\n');
}

bool CudfFields::isContinued() const {
  return rest_.starts_with(' ') && !trimmed(rest_.substr(0, rest_.find('\n'))).empty();
}

std::string_view CudfFields::joined(std::string_view first) {
  std::string& whole = rewritten_.emplace_back(first);
  while (isContinued()) whole += takeLine().substr(1);
  return whole;
}

}  // namespace farsolve
