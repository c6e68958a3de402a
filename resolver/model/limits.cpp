#include "resolver/model/limits.hpp"

#include <fmt/format.h>

#include <charconv>
#include <cstdlib>

#include "resolver/model/text.hpp"

namespace farsolve {

std::uint64_t Limit::value() const {
  const char* setting = std::getenv(variable);
  const std::string_view text = trimmed(setting == nullptr ? "" : setting);
  if (text.empty()) return usual;
  std::uint32_t number = 0;
  const auto [end, error] = std::from_chars(text.begin(), text.end(), number);
  const std::size_t suffix = end + 1 == text.end() ? std::string_view("kmg").find(toLower(*end)) : text.npos;
  if (error != std::errc() || (end != text.end() && suffix == text.npos)) {
    throw InputError(fmt::format("{} must be a number, perhaps with K, M or G after it", variable));
  }
  return std::min(highest, end == text.end() ? number : std::uint64_t{number} << (10 * (suffix + 1)));
}

void Limit::refuse(const Where& where, std::string_view what) const {
  throw InputError(where, fmt::format("{} is past the limit of {} {}, which {} raises", what, value(), unit, variable));
}

}  // namespace farsolve
