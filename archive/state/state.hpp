#pragma once

#include <farsolve/source.hpp>
#include <unordered_map>
#include <unordered_set>

#include "archive/io/records.hpp"
#include "resolver/model/options.hpp"
#include "resolver/model/package.hpp"

namespace farsolve {

struct InstalledPackage {
  std::string name;
  std::string version;
  std::string format;
  VersionOrder order = VersionOrder::maven;
  std::string digest;     ///< of its kept archive
  std::string extension;  ///< of that archive, with its dot
  bool askedFor = false;
  bool held = false;
  std::vector<PackagedFile> files;
  std::map<std::string, std::string>
      properties;  ///< what a cspec's filters saw, a Maven artifact's needs, or providers

  std::uint64_t arrival = 0;  ///< a higher one stands in front, on the class path and where files collide
  bool overriding = false;
  std::string within;  ///< the range in which it may move although it is held

  /// The path of its kept archive below the root.
  [[nodiscard]] std::string archive() const;

  /// All that the record tells: enough to unpack it, but not what it needs or provides.
  [[nodiscard]] Description description(const std::string& root) const;

  /// `Name 1.0`
  [[nodiscard]] std::string label() const { return version.empty() ? name : name + " " + version; }

  bool operator==(const InstalledPackage&) const = default;
};

/// All that a root records, in one file, so that one rename commits it.
struct RootState {
  std::uint64_t generation = 0;  ///< the number of transactions so far
  std::vector<Setting> defaults;
  std::vector<InstalledPackage> packages;  ///< in listing order
  std::vector<Source> sources;  ///< those of `repo add`, the first with priority; a relative path starts at the root
  std::map<std::string, std::string> platform;  ///< the versions of the XP modules that the runtime provides
  std::vector<std::string> systems;             ///< the indexes of `--system`

  [[nodiscard]] Policy policy() const {
    Policy saved = makeRequest(Command::install, {}, defaults, {}).policy;
    saved.givenFlags.clear();
    return saved;
  }

  bool operator==(const RootState&) const = default;
};

/// A missing file is an empty root. A damaged one, or one in a newer format, is an InputError.
RootState readState(const std::string& file);

std::string formatState(const RootState& state);

/// Adds all but the generation, as the records that `readRecord` takes back.
void addRecords(RecordWriter& writer, const RootState& state);

/// Returns false for a record that is not of a state.
bool readRecord(const RecordReader& record, RootState& state);

void sortInListingOrder(std::vector<InstalledPackage>& packages);

/// The package whose bytes a path has.
struct Owner {
  std::size_t package;
  std::string_view digest;
};

/// Valid while the state is.
std::unordered_map<std::string_view, Owner> ownersInFront(const RootState& state);

using PathSet = std::unordered_set<std::string_view>;

/// Valid while the state is.
PathSet ownedPaths(const RootState& state);

}  // namespace farsolve
