#pragma once

#include <string>
#include <vector>

namespace farsolve {

/// A place that packages come from.
struct Source {
  std::string location{};             ///< a path or a URL; after `maven:`, one that is asked for Maven artifacts alone
  std::string name{};                 ///< empty unless a root has saved it
  std::string key{};                  ///< the public key that must have signed its index, if any
  std::vector<std::string> only{};    ///< shell patterns; if there are any, it offers only the names that match one
  std::vector<std::string> except{};  ///< it offers no name that matches one of these

  bool operator==(const Source&) const = default;
};

}  // namespace farsolve
