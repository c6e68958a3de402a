#pragma once

#include <cstddef>
#include <span>
#include <string>

#include "adl/osgi/resource.hpp"

namespace farsolve::osgi {

/// Where a bundle's jar is, and how to know it.
struct Content {
  std::string path;  ///< relative to the index, absolute or a URL; empty if there is no jar
  std::string digest;
  std::size_t size = 0;
};

/// One `<resource>` element. Throws InputError if the bundle holds a character that XML cannot.
std::string writeResource(const Resource& resource, const Content& content);

/// An R5 repository index of such elements. It has no name and no time stamp, so it depends on them alone.
std::string writeIndex(std::span<const std::string> resources);

}  // namespace farsolve::osgi
