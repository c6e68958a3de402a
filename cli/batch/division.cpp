#include "cli/batch/division.hpp"

#include <fmt/format.h>

#include <charconv>
#include <optional>

#include "resolver/model/parallel.hpp"
#include "resolver/model/text.hpp"

namespace farsolve::cli {
namespace {

constexpr std::size_t mostThreads = 1024;

std::optional<std::size_t> wholeNumber(std::string_view text) {
  std::size_t number = 0;
  const auto [end, error] = std::from_chars(text.begin(), text.end(), number);
  return error == std::errc() && end == text.end() ? std::optional(number) : std::nullopt;
}

}  // namespace

std::size_t threadsOf(const Arguments& arguments) {
  const std::string value = arguments.value(jobsFlag.name);
  const std::optional<std::size_t> jobs = value.empty() ? 0 : wholeNumber(value);
  if (!jobs || *jobs > mostThreads) {
    throw InputError(fmt::format("--jobs: \"{}\" is not a number of threads up to {}", value, mostThreads));
  }
  return threadCount(*jobs);
}

Shard shardOf(const Arguments& arguments) {
  const std::string value = arguments.value(shardFlag.name);
  if (value.empty()) return {};
  std::string_view rest = value;
  const std::size_t index = wholeNumber(takeUntil(rest, '/')).value_or(0);
  const std::size_t count = wholeNumber(rest).value_or(0);
  if (index < 1 || index > count) throw InputError(fmt::format("--shard: \"{}\" is not K/N with K from 1 to N", value));
  return {index, count};
}

}  // namespace farsolve::cli
