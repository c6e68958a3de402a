#pragma once

#include "archive/context/on_demand_source.hpp"
#include "archive/io/lazy.hpp"
#include "archive/sources/indexer.hpp"

namespace farsolve {

/// The sources of a workspace, in order of priority. They are indexed on first use.
class SourceSet {
 public:
  SourceSet(std::vector<Source> sources, const Indexer& indexer, OnDemandSources onDemand)
      : sources_(std::move(sources)), indexer_(indexer), onDemand_(std::move(onDemand)) {}

  [[nodiscard]] std::vector<std::string> locations() const;

  /// Whether the `--only` and `--except` patterns of the source at a position let it offer a name.
  [[nodiscard]] bool mayOffer(std::size_t source, std::string_view name) const {
    return source >= sources_.size() || offersName(sources_[source], name);
  }

  /// The packages that the indexes list.
  [[nodiscard]] const std::shared_ptr<const Catalog>& catalog() const { return opened().catalog; }

  /// Whether anything has asked for the indexes yet.
  [[nodiscard]] bool isIndexed() const { return opened_.peek() != nullptr; }

  /// Changes with whatever the catalog was made from.
  [[nodiscard]] std::uint64_t checksum() const { return opened().checksum; }

  /// Throws EnvironmentError if a URL has no index. Only a request that an on-demand source answers can do without.
  void requireIndexes() const;

  /// Throws the error of a saved source that could not be opened.
  void requireAll() const;

  /// For a command that can do without those sources.
  void warnOfUnopened(const Reporter& reporter) const;

  [[nodiscard]] const std::vector<Source>& sources() const { return sources_; }
  [[nodiscard]] const OnDemandSources& onDemand() const { return onDemand_; }

  /// The on-demand source of a format, or null.
  [[nodiscard]] OnDemandSource* onDemandFor(std::string_view format) const;

  /// Asks the on-demand source of each package's format. It must not outlive this set.
  [[nodiscard]] WishReader wishReader() const;

  /// The on-demand source that claims a spec, or null.
  [[nodiscard]] const OnDemandSource* claimant(const std::string& spec) const;

  /// Whether a spec is a project that an on-demand source resolves.
  [[nodiscard]] bool isProject(const std::string& spec) const;

  /// Finds packages that a lock file records, and fetches those that are remote. Gives nothing for one that is absent.
  [[nodiscard]] std::vector<std::optional<Description>> obtain(std::span<const InstalledPackage> packages,
                                                               const Fetcher& fetcher) const;

 private:
  struct Opened {
    std::shared_ptr<const Catalog> catalog;
    std::vector<std::string> indexless;
    decltype(OpenedSources::unopened) unopened;
    std::uint64_t checksum;
  };

  [[nodiscard]] const Opened& opened() const;

  std::vector<Source> sources_;
  const Indexer& indexer_;
  OnDemandSources onDemand_;
  Lazy<Opened> opened_;
};

}  // namespace farsolve
