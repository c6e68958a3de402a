#include "archive/workspace/open_sources.hpp"

#include "archive/maven/on_demand.hpp"

namespace farsolve {

std::unique_ptr<const SourceSet> openSources(const std::vector<Source>& sources, const Indexer& indexer,
                                             const Fetcher& fetcher, const Reporter& reporter) {
  OnDemandSources onDemand;
  onDemand.push_back(std::make_unique<MavenOnDemand>(sources, fetcher, reporter));
  return std::make_unique<SourceSet>(sources, indexer, std::move(onDemand));
}

}  // namespace farsolve
