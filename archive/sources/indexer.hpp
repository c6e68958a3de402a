#pragma once

#include "archive/io/reporter.hpp"
#include "archive/net/fetcher.hpp"
#include "archive/sources/index_cache.hpp"
#include "archive/sources/listing.hpp"
#include "archive/sources/source.hpp"

// From a list of sources to the bottom segment of a catalog. Each source has an index in the cache, which is mapped if
// its files have not changed, and otherwise made again from those that have.
namespace farsolve {

/// The position of the source of a package that is in none.
inline constexpr std::uint16_t noSource = UINT16_MAX;

struct OpenedSources {
  Segment segment;
  std::vector<std::string> indexless;  ///< URLs that have no index, and so can only be Maven repositories
  std::vector<std::pair<std::string, std::exception_ptr>> unopened;  ///< saved sources by name, each with its Error
  std::uint64_t checksum = 0;  ///< changes with whatever the segment was made from
};

/// Turns sources into segments, reading only the files that the cache does not know.
class Indexer {
 public:
  /// `root` ends with a slash, or is empty; it remembers the newest index of each signed source.
  Indexer(std::filesystem::path cache, std::string root, const Fetcher& fetcher, const Reporter& reporter)
      : cache_(std::move(cache)), root_(std::move(root)), fetcher_(fetcher), reporter_(reporter) {}

  /// The packages of all sources, each with the position of its own. Warns of the files that it skips.
  /// Maven artifacts are not among them.
  /// A URL is asked whether it has changed, unless the source is saved and `saved` says to reuse. Such a source
  /// is then left out if it cannot be opened.
  [[nodiscard]] OpenedSources open(const std::vector<Source>& sources, Freshness saved = Freshness::reuse) const;

  /// Leaves the warnings in the result.
  [[nodiscard]] Index index(Listing listing, Freshness freshness = Freshness::reuse) const;

  /// The one package that `read` makes of the listed files.
  [[nodiscard]] Description remember(const Listing& listing, const std::function<Description()>& read) const;

 private:
  /// What a source offers, and what names that in the cache.
  struct Part {
    std::string identity;
    Index index;
  };

  /// Gives the position of a package's source in the result, or nothing to leave it out.
  using Sorter = std::function<std::optional<std::uint16_t>(std::size_t part, std::string_view name)>;

  [[nodiscard]] std::optional<Part> openPart(const Source& source, Freshness freshness, std::size_t depth) const;
  [[nodiscard]] Part openUniverse(const Listing& listing, const std::vector<std::string>& components,
                                  Freshness freshness, std::size_t depth) const;
  [[nodiscard]] Part combine(std::string identity, const std::vector<Part>& parts, const Sorter& sort) const;

  IndexCache cache_;
  std::string root_;
  const Fetcher& fetcher_;
  const Reporter& reporter_;
};

/// The descriptions that a segment was built from.
std::vector<Description> describeAll(const Segment& segment);

}  // namespace farsolve
