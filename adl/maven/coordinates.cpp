#include "adl/maven/coordinates.hpp"

#include <fmt/format.h>

#include "resolver/model/text.hpp"

namespace farsolve::maven {
namespace {

constexpr std::string_view snapshotWord = "SNAPSHOT";

/// `1.0-20090101.120000-3` is a build of `1.0-SNAPSHOT`.
std::string baseVersion(std::string_view version) {
  constexpr std::string_view shape = "-00000000.000000-";
  const std::size_t end = version.find_last_not_of("0123456789") + 1;
  if (end < shape.size() || end == version.size()) return std::string(version);
  const auto fits = [](char actual, char wanted) { return wanted == '0' ? isDigit(actual) : actual == wanted; };
  if (!std::ranges::equal(version.substr(end - shape.size(), shape.size()), shape, fits)) return std::string(version);
  return fmt::format("{}-{}", version.substr(0, end - shape.size()), snapshotWord);
}

}  // namespace

std::string Coordinates::name() const {
  return fmt::format("{}:{}{}{}", group, artifact, classifier.empty() ? "" : ":", classifier);
}

std::string Coordinates::folder() const {
  std::string path = group;
  std::ranges::replace(path, '.', '/');
  return path.append("/").append(artifact);
}

std::string Coordinates::versionFolder() const { return folder() + "/" + baseVersion(version); }

std::string Coordinates::fileName(std::string_view extension, std::string_view build) const {
  const bool classified = !classifier.empty() && extension != "pom";
  return fmt::format("{}-{}{}{}.{}", artifact, build.empty() ? version : build, classified ? "-" : "",
                     classified ? classifier : "", extension);
}

std::string Coordinates::path(std::string_view extension, std::string_view build) const {
  return versionFolder() + "/" + fileName(extension, build);
}

std::optional<Coordinates> parseName(std::string_view name, std::string_view version) {
  if (!contains(name, ':')) return std::nullopt;
  const std::vector<std::string_view> parts = split(name, ':');
  if (parts.size() > 3 || !std::ranges::all_of(parts, isIdentifier)) return std::nullopt;
  return Coordinates{std::string(parts[0]), std::string(parts[1]), std::string(version),
                     std::string(parts.size() == 3 ? parts[2] : "")};
}

bool isIdentifier(std::string_view text) {
  const auto isAllowed = [](char c) { return isLetter(c) || isDigit(c) || contains(std::string_view("._-+"), c); };
  return !text.empty() && !text.starts_with('.') && text.find("..") == std::string_view::npos &&
         std::ranges::all_of(text, isAllowed);
}

bool isSnapshot(std::string_view version) { return version.ends_with(snapshotWord); }

}  // namespace farsolve::maven
