#include "resolver/model/spec.hpp"

#include <fmt/format.h>

#include <charconv>
#include <farsolve/error.hpp>
#include <optional>

#include "resolver/model/range.hpp"
#include "resolver/model/text.hpp"

namespace farsolve {
namespace {

/// Maven's `group:artifact:type[:classifier]:version[:scope]`, as its reports print it, for the types that are jars.
std::optional<Atom> parseWithType(std::string_view text) {
  std::vector<std::string_view> parts = split(text, ':');
  if (parts.size() > 4 && contains(split("compile|runtime|provided|test|system", '|'), parts.back())) parts.pop_back();
  if (parts.size() < 4 || parts.size() > 5 || !isVersion(parts.back()) ||
      !contains(split("jar|bundle|maven-plugin|ejb|test-jar", '|'), parts[2])) {
    return std::nullopt;
  }
  const std::string_view classifier = parts.size() == 5 ? parts[3] : parts[2] == "test-jar" ? "tests" : "";
  std::string name(text.substr(0, parts[0].size() + 1 + parts[1].size()));
  return Atom{"", name.append(classifier.empty() ? "" : ":").append(classifier), std::string(parts.back())};
}

/// sbaz's `name/version`, and Maven's `group:artifact:version`.
std::optional<Atom> parseNative(std::string_view text, const NameTest& isKnown) {
  if (text.find_first_of("/:") == std::string_view::npos || isKnown(text)) return std::nullopt;
  if (std::optional<Atom> typed = parseWithType(text)) return typed;
  const auto splitAt = [&](std::size_t at) {
    return Atom{"", std::string(text.substr(0, at)), Range::exactly(text.substr(at + 1))};
  };
  const auto startsVersion = [&](std::size_t at) {
    return at + 1 < text.size() && isDigit(text[at + 1]) && isVersion(text.substr(at + 1));
  };
  if (isKnown(text.substr(0, text.rfind('@'))) || isKnown(splitVersion(text, isKnown).name)) return std::nullopt;
  for (std::size_t slash = text.find('/', 1); slash < text.size() - 1; slash = text.find('/', slash + 1)) {
    if (isKnown(text.substr(0, slash)) || startsVersion(slash)) return splitAt(slash);
  }
  if (std::ranges::count(text, ':') < 2) return std::nullopt;
  const std::size_t colon = text.rfind(':');
  const bool endsWithVersion =
      startsVersion(colon) || (isVersion(text.substr(colon + 1)) && isKnown(text.substr(0, colon)));
  return endsWithVersion ? std::optional(splitAt(colon)) : std::nullopt;
}

/// Where the range starts in pip's and dnf's `name>=1.0`, or npos.
std::size_t comparisonIn(std::string_view text) {
  const std::size_t sign = text.find_first_of("<>=!");
  const std::size_t version = text.find_first_not_of("<>=! ", sign);
  return version != std::string_view::npos && isDigit(text[version]) ? sign : std::string_view::npos;
}

/// Cargo's and npm's `^1.2` is `[1.2,2)`, and their `~1.2` is `[1.2,1.3)`. Any other range stays as it is.
std::string withoutShorthand(std::string_view range) {
  if (range.size() < 2 || (range[0] != '^' && range[0] != '~') || !isDigit(range[1])) return std::string(range);
  const std::string_view lowest = range.substr(1);
  std::vector<std::uint64_t> numbers;
  for (const std::string_view part : split(lowest.substr(0, lowest.find_first_not_of("0123456789.")), '.')) {
    std::uint32_t number = 0;
    if (std::from_chars(part.begin(), part.end(), number).ec != std::errc()) break;
    numbers.push_back(number);
  }
  if (numbers.empty()) return std::string(range);
  const auto firstSet = std::ranges::find_if(numbers, [](std::uint64_t number) { return number != 0; });
  const auto kept = range[0] == '~' ? 2 : static_cast<std::size_t>(firstSet - numbers.begin()) + 1;
  numbers.resize(std::min(numbers.size(), kept));
  ++numbers.back();
  return fmt::format("[{},{})", lowest, fmt::join(numbers, "."));
}

}  // namespace

bool namesWithAt(std::string_view text, const NameTest& isKnown) {
  if (isKnown(text)) return true;
  const std::string name = splitVersion(text, isKnown).name;
  return contains(name, '@') && isKnown(name);
}

NameAndVersion splitVersion(std::string_view text, const NameTest& isKnown) {
  NameAndVersion result{std::string(text), ""};
  if (text.find('-') == std::string_view::npos || isKnown(text)) return result;
  for (std::size_t dash = text.find('-', 1); dash != std::string_view::npos; dash = text.find('-', dash + 1)) {
    const std::string_view name = text.substr(0, dash);
    const std::string_view version = text.substr(dash + 1);
    if (version.empty() || !isDigit(version.front()) || !isVersion(version)) continue;
    if (isKnown(name)) return {std::string(name), std::string(version)};
    if (result.version.empty()) result = {std::string(name), std::string(version)};
  }
  return result;
}

std::string exactSpec(std::string_view name, std::string_view version) {
  return std::string(name) + (contains(version, '@') ? "/" + std::string(version) : "@" + Range::exactly(version));
}

std::string joinVersion(std::string_view name, std::string_view version) {
  return version.empty() ? std::string(name) : std::string(name).append("-").append(version);
}

Atom parseSpec(std::string_view text, const NameTest& isKnown) {
  Atom atom;
  std::string_view rest = trimmed(text);
  if (rest.starts_with("itf:")) {
    atom.space = interfaceSpace;
    rest.remove_prefix(4);
  } else if (rest.starts_with(exportPrefix)) {
    atom.space = javaPackageSpace;
    rest.remove_prefix(exportPrefix.size());
  }
  if (std::optional<Atom> native = atom.space.empty() ? parseNative(rest, isKnown) : std::nullopt)
    return std::move(*native);
  const std::size_t at = rest.rfind('@');
  if (at != std::string_view::npos && !(atom.space.empty() && namesWithAt(rest, isKnown))) {
    atom.name = trimmed(rest.substr(0, at));
    atom.range = withoutShorthand(trimmed(rest.substr(at + 1)));
    if (atom.range.empty()) throw InputError("\"" + std::string(text) + "\" has no version range after its @");
    Range::parse(atom.range);
  } else if (const std::size_t sign = comparisonIn(rest);
             sign != std::string_view::npos && !isKnown(rest) && !isKnown(splitVersion(rest, isKnown).name)) {
    if (sign > 0 && rest[sign - 1] == '~')
      throw InputError("\"" + std::string(text) + "\": write NAME@~VERSION or NAME@[1.2,2)");
    atom.name = trimmed(rest.substr(0, sign));
    atom.range = rest.substr(sign);
    if (Range::parse(atom.range).bounds().size() == 1 && atom.range.starts_with('='))
      atom.range = trimmed(rest.substr(rest.find_first_not_of('=', sign)));
  } else {
    auto [name, version] = splitVersion(rest, isKnown);
    atom.name = std::move(name);
    atom.range = std::move(version);
  }
  if (atom.name.empty()) throw InputError("\"" + std::string(text) + "\" names no package");
  return atom;
}

}  // namespace farsolve
