#pragma once

#include "resolver/plan/selection.hpp"

// Judges a set of packages straight from the catalog. It shares nothing with the translation into clauses, so a
// mistake there cannot reach a root unnoticed.
namespace farsolve {

struct Fault {
  enum Type { unmet, conflict, noVariant, noOwner, sideBySide };
  Type type;
  PackageId package;
  std::uint32_t requirement = 0;
  PackageId other = noId;

  bool operator==(const Fault&) const = default;
};

std::vector<Fault> findFaults(const Catalog& catalog, const Selection& selection);

/// Throws std::logic_error unless the selection is self-contained, meets the request and keeps what is held.
void confirmPlan(const Task& task, const Selection& selection);

}  // namespace farsolve
