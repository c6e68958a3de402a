// The half of the indexer that turns each kind of source into listings, and joins what they offer.
#include <fmt/format.h>
#include <xxhash.h>

#include <algorithm>

#include "adl/sbaz/universe.hpp"
#include "archive/formats/p2_repository.hpp"
#include "archive/formats/static_index.hpp"
#include "archive/io/files.hpp"
#include "archive/net/url.hpp"
#include "archive/sources/collector.hpp"
#include "archive/sources/indexer.hpp"
#include "archive/sources/remote.hpp"
#include "archive/sources/trust.hpp"

namespace farsolve {
namespace {

constexpr std::size_t deepestUniverse = 8;

Listing listLocal(const Source& source) {
  const std::string path =
      source.location.starts_with("file:") ? resolveReference("", source.location) : source.location;
  std::error_code ignored;
  const bool readsIndexAlone = !source.key.empty() && std::filesystem::is_directory(path, ignored);
  if (readsIndexAlone) return listSource(locationBelow(path, staticIndexName));
  const std::string metadata = std::filesystem::is_directory(path, ignored) ? p2FileIn(path) : "";
  return listSource(metadata.empty() ? path : metadata);
}

const std::string& placeOf(const Listing& oneFile) {
  return oneFile.location.empty() ? oneFile.files.front().path : oneFile.location;
}

std::optional<std::vector<std::string>> componentsOf(const Listing& listing) {
  if (!listing.isOneFile || isPackageFileName(lastSegment(placeOf(listing))) ||
      isP2FileName(lastSegment(placeOf(listing))))
    return std::nullopt;
  const std::string& path = listing.files.front().path;
  std::error_code error;
  if (std::filesystem::file_size(path, error) > sbaz::largestUniverse || error) return std::nullopt;
  const auto universes = sbaz::readUniverse(readFile(path), placeOf(listing));
  if (!universes) return std::nullopt;
  std::vector<std::string> locations;
  for (const sbaz::SimpleUniverse& each : *universes)
    locations.push_back(resolveReference(placeOf(listing), each.location));
  return locations;
}

}  // namespace

std::optional<Indexer::Part> Indexer::openPart(const Source& source, Freshness freshness, std::size_t depth) const {
  if (Location::parse(source.location).isMavenOnly) return Part{"maven", {SegmentBuilder().finish()}};
  std::optional<Listing> listing =
      isUrl(source.location) ? listRemote(source, freshness, fetcher_, root_) : listLocal(source);
  if (!listing) return std::nullopt;
  if (!source.key.empty()) {
    acceptSignedIndex(source, listing->files.front().path, placeOf(*listing), root_);
  } else if (const auto components = componentsOf(*listing)) {
    return openUniverse(*listing, *components, freshness, depth);
  }
  for (const std::string& warning : listing->warnings) reporter_.warn(warning);
  std::string identity = listing->identity;
  Part part{std::move(identity), index(std::move(*listing), freshness)};
  for (const std::string& warning : part.index.warnings) reporter_.warn(warning);
  return part;
}

Indexer::Part Indexer::openUniverse(const Listing& listing, const std::vector<std::string>& components,
                                    Freshness freshness, std::size_t depth) const {
  if (depth == deepestUniverse) throw InputError({placeOf(listing)}, "universes include each other in a cycle");
  std::vector<Part> parts;
  std::vector<Catalog> catalogs;
  for (const std::string& location : components) {
    std::optional<Part> part = openPart({location}, freshness, depth + 1);
    if (!part)
      throw EnvironmentError({location},
                             fmt::format("{} names it, but no index or sbaz server was found there", placeOf(listing)));
    catalogs.emplace_back(parts.emplace_back(std::move(*part)).index.segment);
  }
  return combine("universe", parts, [&](std::size_t part, std::string_view name) {
    const auto hides = [&](const Catalog& later) { return !later.named(name).empty(); };
    return std::ranges::any_of(std::span(catalogs).subspan(part + 1), hides) ? std::nullopt
                                                                             : std::optional<std::uint16_t>(0);
  });
}

OpenedSources Indexer::open(const std::vector<Source>& sources, Freshness saved) const {
  if (sources.empty()) return {SegmentBuilder().finish()};
  OpenedSources opened;
  std::vector<Part> parts;
  std::string filters;
  for (const Source& source : sources) {
    const Freshness freshness = source.name.empty() ? Freshness::revalidate : saved;
    std::optional<Part> part;
    try {
      part = openPart(source, freshness, 0);
      if (!part) opened.indexless.push_back(source.location);
    } catch (const Error&) {
      if (freshness != Freshness::reuse) throw;
      opened.unopened.emplace_back(source.name, std::current_exception());
    }
    parts.push_back(part ? std::move(*part) : Part{"none", {SegmentBuilder().finish()}});
    if (source.only.empty() && source.except.empty()) continue;
    filters += fmt::format("\n{} only {}\nexcept {}", parts.size(), fmt::join(source.only, "\t"),
                           fmt::join(source.except, "\t"));
  }
  const auto sort = [&](std::size_t part, std::string_view name) {
    return offersName(sources[part], name) ? std::optional<std::uint16_t>(part) : std::nullopt;
  };
  Part whole =
      parts.size() == 1 && filters.empty() ? std::move(parts.front()) : combine("combined" + filters, parts, sort);
  opened.segment = std::move(whole.index.segment);
  opened.checksum = whole.index.checksum;
  return opened;
}

Indexer::Part Indexer::combine(std::string identity, const std::vector<Part>& parts, const Sorter& sort) const {
  Index whole;
  for (const auto& [name, index] : parts) {
    identity.append("\n").append(name);
    whole.inputs = XXH3_64bits_withSeed(&index.checksum, sizeof index.checksum, whole.inputs);
  }
  if (auto old = cache_.load(identity); old && old->inputs == whole.inputs) return {identity, std::move(*old)};

  Collector collector;
  for (std::size_t part = 0; part < parts.size(); ++part) {
    forEachPackage(parts[part].index.segment, [&](const PackageView& view) {
      const std::optional<std::uint16_t> position = sort(part, view.name());
      if (!position) return;
      Description package = view.describe();
      package.source = *position;
      collector.add(std::move(package));
    });
  }
  whole.segment = std::move(collector).finish();
  cache_.store(identity, whole);
  return {identity, std::move(whole)};
}

}  // namespace farsolve
