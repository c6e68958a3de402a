#pragma once

#include "adl/osgi/resource.hpp"
#include "resolver/model/package.hpp"

namespace farsolve::osgi {

/// The package that a resource stands for, with no file yet. `file` is what the lines of its clauses count in.
/// Throws InputError if it has no usable identity.
Description describe(const Resource& resource, const std::string& file);

/// Adds all the clauses of a resource to a package, and its defect.
void addClauses(const Resource& resource, const std::string& file, Description& bundle);

void addCapabilities(const Clause& clause, Description& bundle);

/// Throws InputError for a malformed filter.
Requirement requirementOf(const Clause& clause);

/// Directives of our own for what p2 can say: a requirement that nothing may meet, and one that is greedy.
inline constexpr const char* cardinalityKey = "x-cardinality";
inline constexpr const char* greedyKey = "x-greedy";

/// Makes the jar with this SHA-256 the package's one file.
void setContent(Description& bundle, std::string location, std::string digest);

}  // namespace farsolve::osgi
