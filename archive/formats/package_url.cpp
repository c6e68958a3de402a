#include "archive/formats/package_url.hpp"

#include <fmt/format.h>

#include "adl/maven/coordinates.hpp"
#include "resolver/model/percent.hpp"

namespace farsolve {

std::string packageUrlOf(const PackageView& package) {
  const auto encoded = [](std::string_view part) {
    return percentEncoded(part,
                          [](char c) { return isLetter(c) || isDigit(c) || contains(std::string_view("-._~"), c); });
  };
  const std::string version = package.version().empty() ? "" : "@" + encoded(package.version());
  const auto artifact = package.format() == maven::formatName ? maven::parseName(package.name()) : std::nullopt;
  if (!artifact) return fmt::format("pkg:generic/{}{}", encoded(package.name()), version);
  const std::string qualifier = maven::standsForPom(artifact->classifier) ? "?type=pom"
                                : artifact->classifier.empty()            ? ""
                                                               : "?classifier=" + encoded(artifact->classifier);
  return fmt::format("pkg:maven/{}/{}{}{}", encoded(artifact->group), encoded(artifact->artifact), version, qualifier);
}

}  // namespace farsolve
