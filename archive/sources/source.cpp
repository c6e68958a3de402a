#include "archive/sources/source.hpp"

#include <fnmatch.h>

#include <algorithm>

namespace farsolve {

bool offersName(const Source& source, std::string_view name) {
  const auto matches = [text = std::string(name)](const std::string& pattern) {
    return fnmatch(pattern.c_str(), text.c_str(), 0) == 0;
  };
  return (source.only.empty() || std::ranges::any_of(source.only, matches)) &&
         std::ranges::none_of(source.except, matches);
}

}  // namespace farsolve
