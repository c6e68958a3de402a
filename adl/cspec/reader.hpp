#pragma once

#include <optional>

#include "adl/cspec/filters.hpp"
#include "resolver/model/package.hpp"

// Buckminster component specifications. One with filters keeps its documents and properties as its format data.
namespace farsolve::cspec {

inline constexpr std::string_view formatName = "cspec";

struct Document {
  std::string file;
  std::string bytes;
};

/// The component as it is on this machine, without its files. `cspec` may be a manifest or a `feature.xml`.
/// Throws InputError.
Description describe(const Document& cspec, const std::optional<Document>& extension = {});

/// Whether other properties could change a package of this format and format data.
inline bool hasFilters(std::string_view format, std::string_view formatData) {
  return format == formatName && !formatData.empty();
}

/// Derives the relations and the defect for just these properties. False if that leaves the package as it was, which
/// holds for every package without filters.
bool configure(Description& package, const Properties& properties);

/// The properties that the package was last configured with, as far as its filters mention them.
Properties propertiesOf(const Description& package);

}  // namespace farsolve::cspec
