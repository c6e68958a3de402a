#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "resolver/model/spec.hpp"

// The small language of `extends`, `definition` and `arguments`. A mistake is an InputError that has no place yet.
namespace farsolve {

struct Argument {
  std::string_view name;  ///< empty if it is passed by position
  std::string_view value;
  bool hasValue = true;
};

/// `a.B-1.0(x, y)`
struct Reference {
  std::string_view target;
  std::vector<Argument> arguments;
};

/// Reads `x,y=default`.
std::vector<Argument> parseParameters(std::string_view text);

/// Reads `A, B(1,2), C@[1,2)(y=>2)`.
std::vector<Reference> parseReferences(std::string_view text);

/// Splits `Name`, `Name-1.0`, `Name-[1,2)` or `Name@RANGE` into a name and a range, and checks both.
NameAndVersion splitTarget(std::string_view target, const NameTest& isKnown);

/// Replaces each `${x}`; it stays as it is if `valueOf` gives null.
std::string substitute(std::string_view text, const std::function<const std::string*(std::string_view)>& valueOf);

}  // namespace farsolve
