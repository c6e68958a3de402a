#pragma once

#include <vector>

#include "resolver/catalog/segment.hpp"

namespace farsolve {

/// Flattens descriptions one at a time, so that a large source is never held as values all at once.
class SegmentBuilder {
 public:
  explicit SegmentBuilder(PackageId firstPackage = 0, NeedId firstNeed = 0);

  void add(const Description& package);

  /// A package that was left out because an earlier one has its name and version.
  struct Duplicate {
    PackageId kept;
    std::string location;
    std::string digest;
  };

  /// Sorts the packages and matches every distinct need to its providers.
  Segment finish(std::vector<Duplicate>* duplicates = nullptr) &&;

 private:
  template <class T>
  using Vector = std::vector<T>;

  /// Stored only once they are sorted, so that the texts that every plan prints lie together.
  struct Label {
    std::string name;
    std::string version;
    std::uint32_t record;
  };

  /// Finds the id of a value that is stored elsewhere, by its hash.
  class Interner {
   public:
    template <class Equals, class Store>
    std::uint32_t intern(std::uint64_t hash, Equals equals, Store store);

   private:
    struct Slot {
      std::uint32_t hash = 0;
      std::uint32_t id = noId;
    };
    std::vector<Slot> slots_ = std::vector<Slot>(64);
    std::size_t size_ = 0;
  };

  [[nodiscard]] std::string_view text(TextId id) const { return textAt(tables_.texts.data(), id); }
  TextId storeText(std::string_view value);
  TextId internText(std::string_view value);
  std::uint32_t internKey(std::string_view space, std::string_view name);
  NeedId internNeed(const std::vector<Atom>& alternatives, bool repelling);
  void addRecord(PackageRecord record, DetailRecord details, const Relations& relations);
  void sortPackages(std::vector<Duplicate>* duplicates);
  void indexKeys();
  [[nodiscard]] Segment view() const;
  void matchNeeds();
  void markHarmless();

  PackageId firstPackage_;
  NeedId firstNeed_;
  Tables<Vector> tables_;
  Interner texts_;
  Interner keys_;
  Interner needs_;
  std::vector<AtomRecord> atoms_;
  std::vector<Label> labels_;
};

}  // namespace farsolve
