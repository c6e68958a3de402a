#pragma once

#include <string>
#include <string_view>

#include "resolver/model/spaces.hpp"

// OSGi's names and notations. The namespaces that the resolver knows too are in resolver/model/spaces.hpp.
namespace farsolve::osgi {

inline constexpr std::string_view formatName = "osgi";
inline constexpr std::string_view contentSpace = "osgi.content";
inline constexpr std::string_view symbolicNameKey = "bundle-symbolic-name";

/// `1.2` as `1.2.0`. Throws InputError if it is no OSGi version.
std::string canonicalVersion(std::string_view text);

/// An OSGi range in the syntax of Range: a bare version means that or newer. Throws InputError.
std::string toRange(std::string_view text);

}  // namespace farsolve::osgi
