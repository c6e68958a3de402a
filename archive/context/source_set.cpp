#include "archive/context/source_set.hpp"

#include "archive/sources/downloads.hpp"

namespace farsolve {

std::vector<std::string> SourceSet::locations() const {
  std::vector<std::string> locations(sources_.size());
  std::ranges::transform(sources_, locations.begin(), &Source::location);
  return locations;
}

const SourceSet::Opened& SourceSet::opened() const {
  return opened_.get([&] {
    OpenedSources all = indexer_.open(sources_);
    return Opened{std::make_shared<Catalog>(std::move(all.segment)), std::move(all.indexless), std::move(all.unopened),
                  all.checksum};
  });
}

void SourceSet::requireAll() const {
  if (!opened().unopened.empty()) std::rethrow_exception(opened().unopened.front().second);
}

void SourceSet::warnOfUnopened(const Reporter& reporter) const {
  for (const auto& [name, failure] : opened().unopened) {
    try {
      std::rethrow_exception(failure);
    } catch (const Error& error) {
      reporter.warn("the saved source " + name + " is left out: " + error.what());
    }
  }
}

void SourceSet::requireIndexes() const {
  if (opened().indexless.empty()) return;
  throw EnvironmentError({opened().indexless.front()},
                         "no index was found there (`farsolve index` writes one); if it is a Maven repository, ask for "
                         "group:artifact, or put maven: in front of the URL");
}

OnDemandSource* SourceSet::onDemandFor(std::string_view format) const {
  const auto found = std::ranges::find(onDemand_, format, &OnDemandSource::format);
  return found == onDemand_.end() ? nullptr : found->get();
}

WishReader SourceSet::wishReader() const {
  return [this](const PackageView& package, std::string_view name) {
    const OnDemandSource* source = onDemandFor(package.format());
    return source == nullptr ? "" : source->wishOf(package, name);
  };
}

const OnDemandSource* SourceSet::claimant(const std::string& spec) const {
  const auto found = std::ranges::find_if(onDemand_, [&](const auto& source) { return source->claims(spec); });
  return found == onDemand_.end() ? nullptr : found->get();
}

bool SourceSet::isProject(const std::string& spec) const {
  return std::ranges::any_of(onDemand_, [&](const auto& source) { return source->isProject(spec); });
}

std::vector<std::optional<Description>> SourceSet::obtain(std::span<const InstalledPackage> packages,
                                                          const Fetcher& fetcher) const {
  std::vector<std::optional<Description>> found(packages.size());
  std::vector<std::size_t> positions;
  std::vector<Description> remote;
  for (std::size_t at = 0; at < packages.size(); ++at) {
    if (onDemandFor(packages[at].format) != nullptr) continue;
    const PackageId id = findExactly(*catalog(), packages[at].name, packages[at].version);
    if (id == noId || !needsDownload(found[at].emplace((*catalog())[id].describe()))) continue;
    positions.push_back(at);
    remote.push_back(*found[at]);
  }
  remote = downloadPackages(std::move(remote), fetcher);
  for (std::size_t at = 0; at < remote.size(); ++at) found[positions[at]] = std::move(remote[at]);

  for (const auto& source : onDemand_) {
    std::vector<InstalledPackage> own;
    positions.clear();
    for (std::size_t at = 0; at < packages.size(); ++at) {
      if (packages[at].format != source->format()) continue;
      positions.push_back(at);
      own.push_back(packages[at]);
    }
    if (own.empty()) continue;
    std::vector<std::optional<Description>> obtained = source->obtain(own);
    for (std::size_t at = 0; at < own.size(); ++at) found[positions[at]] = std::move(obtained[at]);
  }
  return found;
}

}  // namespace farsolve
