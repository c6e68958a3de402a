#pragma once

#include <functional>
#include <string>
#include <string_view>

#include "resolver/model/package.hpp"

namespace farsolve {

inline constexpr std::string_view exportPrefix = "export:";

using NameTest = std::function<bool(std::string_view)>;

struct NameAndVersion {
  std::string name;
  std::string version;
};

/// Splits `Name-1.0` at the first dash before a digit, unless the whole, or a longer part, is a known name.
NameAndVersion splitVersion(std::string_view text, const NameTest& isKnown);

/// The reverse of splitVersion.
std::string joinVersion(std::string_view name, std::string_view version);

/// Reads `name`, `name-1.0`, `name@RANGE`, `itf:SIGNATURE[@RANGE]` or `export:PACKAGE[@RANGE]`.
/// Other tools' `name==1.0`, `name>=1`, `name@^1.2` and `name@~1.2` work too. The space is empty for a package name.
Atom parseSpec(std::string_view text, const NameTest& isKnown);

/// A spec that stands for this one package.
std::string exactSpec(std::string_view name, std::string_view version);

/// Whether a text with an `@` is a known name, perhaps with `-VERSION` after it, rather than a name and a range.
bool namesWithAt(std::string_view text, const NameTest& isKnown);

}  // namespace farsolve
