#include "adl/osgi/spaces.hpp"

#include <farsolve/error.hpp>

#include "adl/text/decode.hpp"
#include "resolver/model/range.hpp"
#include "resolver/model/text.hpp"

namespace farsolve::osgi {

void checkSymbolicName(std::string_view name) {
  if (name.empty() || name.starts_with('.') || name.find_first_of("/\\") != std::string_view::npos ||
      hasControls(name)) {
    throw InputError(inQuotes(name) + " is not a symbolic name, such as org.example.core");
  }
}

std::string canonicalVersion(std::string_view text) {
  std::string_view rest = trimmed(text);
  if (!isOsgiVersion(rest)) {
    throw InputError(inQuotes(text) + " is not an OSGi version, such as 1.2.3 or 1.2.3.beta");
  }
  std::string version;
  for (int part = 0; part < 3; ++part) {
    std::string_view number = takeUntil(rest, '.');
    while (number.starts_with('0')) number.remove_prefix(1);
    version.append(part == 0 ? "" : ".").append(number.empty() ? "0" : number);
  }
  return rest.empty() ? version : version.append(".").append(rest);
}

std::string toRange(std::string_view text) {
  std::string range(trimmed(text));
  if (!range.empty() && !range.starts_with('[') && !range.starts_with('(')) range.insert(0, ">=");
  Range::parse(range);
  return range;
}

}  // namespace farsolve::osgi
