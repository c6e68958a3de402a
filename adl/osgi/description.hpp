#pragma once

#include "adl/osgi/resource.hpp"
#include "resolver/model/package.hpp"

namespace farsolve::osgi {

/// The package that a resource stands for, with no file yet. `file` is what the lines of its clauses count in.
/// Throws InputError if it has no usable identity.
Description describe(const Resource& resource, const std::string& file);

/// Makes the jar with this SHA-256 the package's one file.
void setContent(Description& bundle, std::string location, std::string digest);

}  // namespace farsolve::osgi
