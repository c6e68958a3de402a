#pragma once

#include "adl/bnd/run_file.hpp"
#include "archive/io/reporter.hpp"
#include "archive/sources/source.hpp"

namespace farsolve {

/// What a project file says that a root should hold, and where that comes from. A POM is not read into one, since what
/// it needs depends on what its repositories answer.
struct Project {
  std::string file;
  std::vector<Source> sources;          ///< after those that the user names
  std::function<void(Policy&)> adjust;  ///< adds the project's policy to that of a request
  std::vector<std::string> specs;       ///< if there are any, they take the file's place in a request
  std::vector<bnd::RunRequirement> requirements;
  std::vector<Requirement> blacklist;  ///< what matches one of these is not installed
  bnd::Runtime runtime;
};

}  // namespace farsolve
