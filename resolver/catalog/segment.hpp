#pragma once

#include <cstdint>
#include <cstring>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "resolver/model/id_map.hpp"
#include "resolver/model/package.hpp"

// The flat form of a set of packages. The records hold no pointers, so a segment is used straight from a mapped file.
// What solving reads is kept apart from what only explanations and installs read, to touch few cache lines and pages.
namespace farsolve {

using PackageId = std::uint32_t;
using NeedId = std::uint32_t;
using TextId = std::uint32_t;

struct Extent {
  std::uint32_t first = 0;
  std::uint32_t count = 0;
};

/// A package, or one variant of a package. Sorted by name, then newest first; variants follow their owner.
struct PackageRecord {
  TextId name;
  TextId version;
  Extent requirements;
  PackageId owner;  ///< itself, unless it is a variant
  std::uint16_t variants;
  std::uint16_t source;
  VersionOrder order;
  bool exclusive : 1;
  bool preRelease : 1;
  bool shadowed : 1;     ///< an earlier source has its name
  bool hasNamesake : 1;  ///< in this segment
  bool hasFiles : 1;
  bool contested : 1;  ///< one of its files collides with that of a package in this segment
  bool defective : 1;
  bool singleton : 1;
  bool wired : 1;
  bool platform : 1;
  bool truncated : 1;
};

struct DetailRecord {
  TextId format;
  TextId location;
  TextId descriptor;
  TextId digest;
  TextId formatData;
  TextId defect;
  TextId about;
  TextId properties;
  TextId writtenVersion;
  std::uint32_t size;
  std::uint32_t unpackedSize;
  Extent capabilities;
  Extent files;
};

struct RequirementRecord {
  NeedId need;
  Kind kind;
  Visibility visibility;
  bool optional;
  bool shapesOwner : 1;
  bool idle : 1;  ///< a conflict that hits no other package in this segment
  bool greedy : 1;
};

struct OriginRecord {
  TextId file;
  std::uint32_t line;
};

/// A namespace and a name.
struct KeyRecord {
  TextId space;
  TextId name;
};

struct CapabilityRecord {
  std::uint32_t key;
  TextId version;
  PackageId package : 29;
  Offering offering : 2;
  bool picky : 1;  ///< see isPicky
  TextId uses;
  TextId attributes;  ///< packed
};

struct AtomRecord {
  std::uint32_t key;
  TextId range;
  TextId filter;
};

struct FileRecord {
  TextId path;
  TextId digest;
};

/// A package that meets a need.
struct Match {
  PackageId package : 30;
  std::uint32_t standIn : 1;
  std::uint32_t outranked : 1;  ///< a stand-in for something that another package really offers
  std::uint32_t capability;     ///< its best one that does, as a position in its segment's capabilities
};

/// Rows of varying length in two arrays.
template <class T, template <class> class Array>
struct Rows {
  Array<std::uint32_t> starts;
  Array<T> items;

  [[gnu::always_inline]] std::span<const T> operator[](std::size_t row) const {
    return {items.data() + starts[row], items.data() + starts[row + 1]};
  }
  [[nodiscard]] std::size_t size() const { return starts.empty() ? 0 : starts.size() - 1; }
};

/// The arrays of a segment: vectors while it is built, spans afterwards. A need is a distinct list of alternatives.
template <template <class> class Array>
struct Tables {
  Array<char> texts;
  Array<PackageRecord> packages;
  Array<RequirementRecord> requirements;
  Rows<Match, Array> matches;  ///< by need, best first
  Array<DetailRecord> details;
  Array<OriginRecord> origins;  ///< by requirement
  Array<CapabilityRecord> capabilities;
  Array<FileRecord> files;
  Array<KeyRecord> keys;
  Array<std::uint32_t> keySlots;  ///< an open-addressing table of keys
  Rows<AtomRecord, Array> atoms;  ///< by need
  Array<std::uint8_t> repelling;  ///< by need: whether conflicts have it, which then no other requirement does
  Rows<std::uint32_t, Array> capabilitiesOfKey;
  Rows<NeedId, Array> needsOfKey;
  Array<PackageId> replacers;  ///< the packages that replace some other
  Array<PackageId> binders;    ///< those that bind an interface of some other
  Array<PackageId> platforms;
  Array<TextId> soughtSpaces;  ///< the namespaces of the atoms
};

/// Calls `visit` with the same array of each of the given tables, for every array.
template <class Visit, class... T>
void forEachArray(Visit visit, T&... tables) {
  visit(tables.texts...);
  visit(tables.packages...);
  visit(tables.requirements...);
  visit(tables.matches.starts...);
  visit(tables.matches.items...);
  visit(tables.details...);
  visit(tables.origins...);
  visit(tables.capabilities...);
  visit(tables.files...);
  visit(tables.keys...);
  visit(tables.keySlots...);
  visit(tables.atoms.starts...);
  visit(tables.atoms.items...);
  visit(tables.repelling...);
  visit(tables.capabilitiesOfKey.starts...);
  visit(tables.capabilitiesOfKey.items...);
  visit(tables.needsOfKey.starts...);
  visit(tables.needsOfKey.items...);
  visit(tables.replacers...);
  visit(tables.binders...);
  visit(tables.platforms...);
  visit(tables.soughtSpaces...);
}

template <class T>
using ConstSpan = std::span<const T>;

/// A text is its length in one byte, then its bytes. This length says that four more bytes hold the real one.
inline constexpr unsigned char longText = 255;

inline std::string_view textAt(const char* texts, TextId id) {
  const char* start = texts + id;
  std::uint32_t length = static_cast<unsigned char>(*start++);
  if (length == longText) {
    std::memcpy(&length, start, sizeof length);
    start += sizeof length;
  }
  return {start, length};
}

std::uint64_t hashKey(std::string_view space, std::string_view name);

/// Package and need ids count on from those of the segments below, so they are unique in a catalog.
struct Segment : Tables<ConstSpan> {
  PackageId firstPackage = 0;
  NeedId firstNeed = 0;
  std::shared_ptr<const void> storage;

  [[nodiscard]] std::string_view text(TextId id) const { return textAt(texts.data(), id); }

  /// The key's index, or noId.
  [[nodiscard]] std::uint32_t findKey(std::string_view space, std::string_view name) const;

  /// Appends the bytes that `view` reads. Only for a bottom segment.
  void serialise(std::string& out) const;

  /// `bytes` are aligned to 8, trusted to come from `serialise`, and live as long as `storage`.
  static Segment view(std::string_view bytes, std::shared_ptr<const void> storage);
};

}  // namespace farsolve
