#include "archive/workspace/market.hpp"

namespace farsolve {

Situation Market::situationOf(Segment segment) const {
  Situation situation;
  situation.catalog = std::make_shared<Catalog>(std::move(segment));
  for (const Source& source : sources_) situation.sourceNames.push_back(source.location);
  situation.judge = judge_;
  return situation;
}

const Market::Opened& Market::opened() const {
  return opened_.get([&] {
    OpenedSources all = indexer_.open(sources_);
    return Opened{situationOf(std::move(all.segment)), std::move(all.indexless)};
  });
}

MavenSources& Market::maven(const std::vector<std::string>& with) const {
  return *maven_.get(with,
                     [&] { return std::make_unique<MavenSources>(sources_, sourcesAt(with), fetcher_, reporter_); });
}

Situation Market::nothing() const { return situationOf(indexer_.open({}).segment); }

void Market::requireIndexes() const {
  if (opened().indexless.empty()) return;
  throw EnvironmentError({opened().indexless.front()},
                         "no index was found there (`farsolve index` writes one); if it is a Maven repository, ask for "
                         "group:artifact, or put maven: in front of the URL");
}

std::vector<Source> sourcesAt(const std::vector<std::string>& locations) {
  std::vector<Source> sources;
  sources.reserve(locations.size());
  for (const std::string& location : locations) {
    refuseCredentials(location);
    sources.push_back({location});
  }
  return sources;
}

}  // namespace farsolve
