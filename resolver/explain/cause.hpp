#pragma once

#include "resolver/explain/link.hpp"

namespace farsolve {

/// Where the chains of a proof end, in one sentence.
struct Cause {
  std::string sentence;  ///< may say "it" for the subject that it was asked to
  std::string root;      ///< the same for every request that fails there
  std::vector<std::string> advice;
};

/// `subject` are the packages that the headline speaks of.
Cause findCause(const Task& task, const std::vector<Link>& links, const std::vector<PackageId>& subject);

}  // namespace farsolve
