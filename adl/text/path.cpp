#include "adl/text/path.hpp"

#include <farsolve/error.hpp>

#include "adl/text/decode.hpp"
#include "resolver/model/text.hpp"

namespace farsolve {

std::string containedPath(std::string_view path) {
  constexpr std::size_t longestSegment = 255;
  constexpr std::size_t longestPath = 1024;
  const auto refuse = [&](const char* why) { throw InputError("the path " + inQuotes(path) + " " + why); };
  if (hasControls(path)) refuse("holds a control character");
  std::string slashed(path);
  std::ranges::replace(slashed, '\\', '/');
  if (slashed.starts_with('/') || (slashed.find(":/") == 1 && isLetter(slashed.front()))) {
    refuse("is absolute, so it leaves the package");
  }
  std::string result;
  for (const std::string_view segment : split(slashed, '/')) {
    if (segment == "..") refuse("leaves the package");
    if (segment.size() > longestSegment || path.size() > longestPath) refuse("is too long");
    if (!segment.empty() && segment != ".") result.append(result.empty() ? "" : "/").append(segment);
  }
  if (result.empty()) refuse("names no file");
  return result;
}

void refuseFileAsFolder(const std::vector<PackagedFile>& files) {
  for (const PackagedFile& file : files) {
    const auto inside = std::ranges::lower_bound(files, file.path + '/', {}, &PackagedFile::path);
    if (inside != files.end() && inside->path.starts_with(file.path + '/')) {
      throw InputError(inQuotes(file.path) + " is both a file and a folder");
    }
  }
}

}  // namespace farsolve
