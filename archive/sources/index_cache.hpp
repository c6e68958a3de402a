#pragma once

#include <filesystem>
#include <optional>
#include <vector>

#include "resolver/catalog/segment.hpp"

namespace farsolve {

/// What was read from a source.
struct Index {
  Segment segment;
  std::vector<std::string> warnings;
  std::vector<std::string> referred;      ///< the files that were read because another one names them
  std::vector<std::uint64_t> wholeFiles;  ///< sorted stamps of the files whose packages are all in the segment
  std::uint64_t inputs = 0;               ///< a hash of what it was made from
  std::uint64_t checksum = 0;             ///< of its stored form
};

/// Differs between builds of the program, and with the limits that it runs under.
std::string programIdentity();

/// A folder of indexes that are mapped rather than parsed. It never fails: at worst it forgets.
class IndexCache {
 public:
  /// With an empty folder nothing is kept.
  explicit IndexCache(std::filesystem::path folder) : folder_(std::move(folder)) {}

  /// Nothing if the file is missing, damaged or from another program.
  [[nodiscard]] std::optional<Index> load(std::string_view identity) const;

  /// Sets `index.checksum`, even if nothing can be written.
  void store(std::string_view identity, Index& index) const;

 private:
  [[nodiscard]] std::filesystem::path fileOf(std::string_view identity) const;

  std::filesystem::path folder_;
};

}  // namespace farsolve
