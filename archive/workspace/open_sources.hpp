#pragma once

#include "archive/context/source_set.hpp"

namespace farsolve {

/// These sources, with every kind of on-demand source that farsolve has. The other three arguments outlive the result.
std::unique_ptr<const SourceSet> openSources(const std::vector<Source>& sources, const Indexer& indexer,
                                             const Fetcher& fetcher, const Reporter& reporter);

}  // namespace farsolve
