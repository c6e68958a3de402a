#pragma once

#include "archive/linkage/class_index_cache.hpp"
#include "resolver/plan/lazy_rule.hpp"
#include "resolver/plan/resolve_context.hpp"

namespace farsolve {

/// Judges plans by their classes: collisions on the class path, and linkage. The arguments must outlive it.
std::shared_ptr<const LazyRule> makeClassRule(const ClassIndexCache& classIndexes, const Reporter& reporter);

/// A clause for each installed jar that is stamped, and can come to a class that the root lacks.
std::vector<std::string> unmetImports(const ResolveContext& context, const ClassIndexCache& classIndexes);

}  // namespace farsolve
