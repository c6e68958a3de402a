#pragma once

#include <optional>
#include <string>
#include <vector>

namespace farsolve::sbaz {

struct SimpleUniverse {
  std::string name;
  std::string location;
};

/// The simple universes of a universe file, XML or lines of `name url`. A later one hides every version of a name in
/// the earlier ones. Nothing if the file is something else. Throws InputError.
std::optional<std::vector<SimpleUniverse>> readUniverse(std::string bytes, const std::string& file);

}  // namespace farsolve::sbaz
