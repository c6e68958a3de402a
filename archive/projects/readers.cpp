#include "archive/projects/readers.hpp"

#include "archive/projects/bndrun.hpp"
#include "resolver/model/text.hpp"

namespace farsolve {

bool isProjectFileName(std::string_view spec) { return hasExtension(spec, bnd::runFileExtension); }

Project readProject(const std::string& file, const Reporter& reporter) { return readBndrun(file, reporter); }

}  // namespace farsolve
