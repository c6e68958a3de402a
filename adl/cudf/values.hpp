#pragma once

#include <string_view>
#include <vector>

#include "resolver/model/package.hpp"
#include "resolver/model/text.hpp"

// The types of CUDF's values. A malformed one is an InputError that has no place yet.
namespace farsolve {

std::string_view cudfName(std::string_view text);

/// Without sign and leading zeros.
std::string_view cudfNumber(std::string_view text);

/// Reads `name` or `name OP number`, reusing the buffers of `atom`.
void readCudfAtom(std::string_view text, Atom& atom);

struct CudfProperty {
  std::string_view name;
  std::string_view type;
  std::string_view fallback;
};

/// Reads the preamble's `name: type = [default], ...`.
std::vector<CudfProperty> cudfProperties(std::string_view text);

/// Visits each item of a list, empty ones too; an empty list has none.
template <class Visit>
void forEachItem(std::string_view list, char separator, Visit visit) {
  if (list.empty()) return;
  const bool endsOpen = list.back() == separator;
  while (!list.empty()) visit(trimmed(takeUntil(list, separator)));
  if (endsOpen) visit(std::string_view());
}

}  // namespace farsolve
