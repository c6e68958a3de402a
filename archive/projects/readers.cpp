#include "archive/projects/readers.hpp"

#include "archive/io/files.hpp"
#include "archive/projects/bndrun.hpp"
#include "archive/projects/toml_project.hpp"
#include "resolver/model/text.hpp"

namespace farsolve {

bool isProjectFileName(std::string_view spec) {
  return hasExtension(spec, bnd::runFileExtension) || hasExtension(spec, tomlExtension);
}

Project readProject(const std::string& file, const Reporter& reporter) {
  return hasExtension(file, tomlExtension) ? readTomlProject(readFile(file, limits::description), file)
                                           : readBndrun(file, reporter);
}

}  // namespace farsolve
