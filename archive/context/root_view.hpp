#pragma once

#include "archive/context/overlay.hpp"
#include "archive/io/lazy.hpp"
#include "archive/root/transaction.hpp"
#include "archive/sources/indexer.hpp"

namespace farsolve {

/// Null if the state has no package of that name and version.
const InstalledPackage* findRecord(const RootState& state, std::string_view name, std::string_view version);

/// One state of a root, and its translation to and from the resolver's terms. It must outlive its contexts.
class RootView {
 public:
  /// `root` ends with a slash, or is empty for no root at all.
  RootView(std::string root, RootState state, const Reporter& reporter);

  [[nodiscard]] const std::string& root() const { return root_; }
  [[nodiscard]] const RootState& state() const { return state_; }
  [[nodiscard]] const Policy& defaults() const { return defaults_; }
  [[nodiscard]] const Reporter& reporter() const { return reporter_; }

  /// Marks the root's packages as installed, and watches for files that stand in the way of others. Packages that no
  /// source has are read from the kept archives.
  void addTo(ResolveContext& context, const Indexer& indexer) const;

  /// Null if that name and version is not installed.
  [[nodiscard]] const InstalledPackage* find(std::string_view name, std::string_view version) const {
    return findRecord(state_, name, version);
  }

  [[nodiscard]] std::vector<Description> withoutInstalled(std::vector<Description> packages) const;

  /// Throws RefusalError if the package's name and version are installed with other bytes.
  void refuseRebuilt(const Description& package) const;

  [[nodiscard]] Change changeFor(const Resolution& resolution) const;

 private:
  class ObstacleRule;

  std::string root_;
  RootState state_;
  Policy defaults_;
  const Reporter& reporter_;
  Lazy<PathSet> owned_;
};

/// The highest arrival number in the root. A package with a higher number comes first on the class path.
std::uint64_t lastArrival(const RootState& state);

}  // namespace farsolve
