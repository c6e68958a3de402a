#pragma once

#include <functional>

#include "adl/osgi/resource.hpp"
#include "adl/text/xml.hpp"

namespace farsolve::osgi {

inline constexpr std::uint32_t anyDepth = UINT32_MAX;

/// Another index that one includes.
struct Referral {
  std::string url;
  std::uint32_t depth = anyDepth;  ///< how many levels of indexes, counting that one
  std::uint32_t line = 0;
};

/// Gives each resource of an R5 repository index, with its line. Throws InputError if the document is no such index.
std::vector<Referral> readIndex(const XmlElement& root, const std::string& file,
                                const std::function<void(const Resource&, std::uint32_t line)>& take);

}  // namespace farsolve::osgi
