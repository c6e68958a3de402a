#pragma once

#include <farsolve/error.hpp>

#include "adl/osgi/resource.hpp"

namespace farsolve::osgi {

/// One comma-separated part of a manifest header: `path;path;key=value;key:=value`.
struct HeaderClause {
  std::vector<std::string> paths;
  Clause parameters;       ///< an attribute may repeat
  std::size_t offset = 0;  ///< in the header's value
};

/// Throws InputError that names the character at fault, and has no place yet.
std::vector<HeaderClause> parseHeader(std::string_view value);

/// The clause that parseHeader reads as this path with these parameters.
std::string headerText(std::string_view path, const Clause& parameters);

}  // namespace farsolve::osgi
