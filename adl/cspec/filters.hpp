#pragma once

#include <map>
#include <set>
#include <string>

#include "adl/text/target.hpp"

namespace farsolve::cspec {

using Properties = std::map<std::string, std::string>;

/// A dependency is optional if its filter demands that this is not `false`.
inline constexpr const char* optionalKey = "eclipse.p2.optional";

/// This machine's `target.os` and `target.arch` in Eclipse's words, under `defines`. An empty value undefines.
Properties withHostDefaults(const Properties& defines);

/// An equivalent filter without needless nesting.
Filter simplified(Filter filter);

/// What is left to ask of an export once the tests of defined properties and of the target are decided.
Filter remainderOf(Filter filter, const Properties& properties);

inline bool alwaysHolds(const Filter& filter) { return filter.op == Filter::Op::all && filter.operands.empty(); }
inline bool neverHolds(const Filter& filter) { return filter.op == Filter::Op::any && filter.operands.empty(); }

}  // namespace farsolve::cspec
