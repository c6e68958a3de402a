#pragma once

#include "archive/io/reporter.hpp"
#include "archive/sources/index_cache.hpp"
#include "archive/sources/listing.hpp"

namespace farsolve {

/// The position of the source of a package that is in none.
inline constexpr std::uint16_t noSource = UINT16_MAX;

/// Turns sources into segments, reading only the files that the cache does not know.
class Indexer {
 public:
  Indexer(std::filesystem::path cache, const Reporter& reporter) : cache_(std::move(cache)), reporter_(reporter) {}

  /// The packages of all sources, each with the position of its own. Warns of the files that it skips.
  [[nodiscard]] Segment open(const std::vector<std::string>& sources) const;

  /// Leaves the warnings in the result.
  [[nodiscard]] Index index(Listing listing) const;

  /// The one package that `read` makes of the listed files.
  [[nodiscard]] Description remember(const Listing& listing, const std::function<Description()>& read) const;

 private:
  [[nodiscard]] Segment combine(const std::string& identity, const std::vector<Index>& parts) const;

  IndexCache cache_;
  const Reporter& reporter_;
};

/// The descriptions that a segment was built from.
std::vector<Description> describeAll(const Segment& segment);

/// Reads a file that must hold exactly one package. Throws InputError.
Description readOnePackage(const std::string& file);

}  // namespace farsolve
