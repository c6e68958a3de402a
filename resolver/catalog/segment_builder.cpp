#include "resolver/catalog/segment_builder.hpp"

#include <algorithm>

#include "resolver/catalog/attributes.hpp"
#include "resolver/catalog/collisions.hpp"
#include "resolver/catalog/offers.hpp"
#include "resolver/model/condition.hpp"
#include "resolver/model/text.hpp"

namespace farsolve {
namespace {

template <class Array>
std::uint32_t sizeOf(const Array& array) {
  return static_cast<std::uint32_t>(array.size());
}

/// Fills rows by a counting sort. `forEach(emit)` calls `emit(row, item)` for every item, the same way each time.
template <class RowsType, class ForEach>
void fillRows(RowsType& rows, std::size_t count, ForEach forEach) {
  rows.starts.assign(count + 2, 0);
  forEach([&](std::uint32_t row, std::uint32_t) { ++rows.starts[row + 2]; });
  for (std::size_t row = 1; row < rows.starts.size(); ++row) rows.starts[row] += rows.starts[row - 1];
  rows.items.resize(rows.starts.back());
  forEach([&](std::uint32_t row, std::uint32_t item) { rows.items[rows.starts[row + 1]++] = item; });
  rows.starts.pop_back();
}

}  // namespace

template <class Equals, class Store>
std::uint32_t SegmentBuilder::Interner::intern(std::uint64_t hash, Equals equals, Store store) {
  const auto shortHash = static_cast<std::uint32_t>(hash);
  std::size_t mask = slots_.size() - 1;
  std::size_t at = shortHash & mask;
  for (; slots_[at].id != noId; at = (at + 1) & mask) {
    if (slots_[at].hash == shortHash && equals(slots_[at].id)) return slots_[at].id;
  }
  const std::uint32_t id = store();
  slots_[at] = {shortHash, id};
  if (++size_ * 3 > slots_.size() * 2) {
    const std::vector<Slot> old = std::exchange(slots_, std::vector<Slot>(slots_.size() * 2));
    mask = slots_.size() - 1;
    for (const Slot& slot : old) {
      if (slot.id == noId) continue;
      for (at = slot.hash & mask; slots_[at].id != noId;) at = (at + 1) & mask;
      slots_[at] = slot;
    }
  }
  return id;
}

SegmentBuilder::SegmentBuilder(PackageId firstPackage, NeedId firstNeed)
    : firstPackage_(firstPackage), firstNeed_(firstNeed) {
  tables_.texts.push_back(0);  // the empty text
  tables_.atoms.starts.push_back(0);
}

TextId SegmentBuilder::storeText(std::string_view value) {
  if (value.empty()) return 0;
  std::vector<char>& texts = tables_.texts;
  if (texts.size() + value.size() > INT32_MAX) throw InputError("the sources hold more than 2 GiB of descriptions");
  const TextId id = sizeOf(texts);
  const std::uint32_t length = sizeOf(value);
  texts.push_back(static_cast<char>(std::min<std::uint32_t>(length, longText)));
  if (length >= longText) {
    const auto* bytes = reinterpret_cast<const char*>(&length);
    texts.insert(texts.end(), bytes, bytes + sizeof length);
  }
  texts.insert(texts.end(), value.begin(), value.end());
  return id;
}

TextId SegmentBuilder::internText(std::string_view value) {
  if (value.empty()) return 0;
  return texts_.intern(
      hashKey({}, value), [&](TextId id) { return text(id) == value; }, [&] { return storeText(value); });
}

std::uint32_t SegmentBuilder::internKey(std::string_view space, std::string_view name) {
  std::vector<KeyRecord>& keys = tables_.keys;
  return keys_.intern(
      hashKey(space, name),
      [&](std::uint32_t id) { return text(keys[id].name) == name && text(keys[id].space) == space; },
      [&] {
        keys.push_back({internText(space), storeText(name)});
        return sizeOf(keys) - 1;
      });
}

NeedId SegmentBuilder::internNeed(const std::vector<Atom>& alternatives, bool repelling) {
  atoms_.clear();
  for (const Atom& atom : alternatives) {
    atoms_.push_back({internKey(atom.space, atom.name), internText(atom.range), internText(atom.filter)});
  }
  const auto bytesOf = [](std::span<const AtomRecord> atoms) {
    return std::string_view(reinterpret_cast<const char*>(atoms.data()), atoms.size_bytes());
  };
  auto& rows = tables_.atoms;
  return firstNeed_ + needs_.intern(
                          hashKey({}, bytesOf(atoms_)),
                          [&](NeedId id) {
                            return bytesOf(rows[id]) == bytesOf(atoms_) && (tables_.repelling[id] != 0) == repelling;
                          },
                          [&] {
                            rows.items.insert(rows.items.end(), atoms_.begin(), atoms_.end());
                            rows.starts.push_back(sizeOf(rows.items));
                            tables_.repelling.push_back(repelling ? 1 : 0);
                            return sizeOf(rows) - 1;
                          });
}

void SegmentBuilder::addRecord(PackageRecord record, DetailRecord details, const Relations& relations) {
  details.capabilities = {sizeOf(tables_.capabilities), sizeOf(relations.capabilities)};
  for (const Capability& capability : relations.capabilities) {
    tables_.capabilities.push_back(CapabilityRecord{
        internKey(capability.space, capability.name), internText(capability.version), 0, capability.offering,
        isPicky(capability), internText(capability.uses), internText(packAttributes(capability))});
  }
  record.requirements = {sizeOf(tables_.requirements), sizeOf(relations.requirements)};
  for (const Requirement& requirement : relations.requirements) {
    tables_.requirements.push_back({internNeed(requirement.alternatives, repels(requirement.kind)), requirement.kind,
                                    requirement.visibility, requirement.optional, requirement.shapesOwner, false,
                                    requirement.greedy});
    tables_.origins.push_back({internText(requirement.file), requirement.line});
  }
  tables_.packages.push_back(record);
  tables_.details.push_back(details);
}

void SegmentBuilder::add(const Description& package) {
  PackageRecord record{};
  labels_.push_back({package.name, package.version, sizeOf(tables_.packages)});
  record.variants = static_cast<std::uint16_t>(package.variants.size());
  record.source = package.source;
  record.order = package.order;
  record.exclusive = package.exclusive;
  record.singleton = package.singleton;
  record.wired = package.wired;
  record.platform = package.platform;
  record.truncated = package.truncated;
  record.shadowed = package.shadowed;
  record.preRelease = isPreRelease(package.order, package.version);
  record.hasFiles = !package.files.empty();
  record.defective = !package.defect.empty();
  DetailRecord details{internText(package.format),
                       internText(package.location),
                       storeText(package.descriptor),
                       storeText(package.digest),
                       storeText(package.formatData),
                       storeText(package.defect),
                       storeText(packTexts(package.about)),
                       storeText(packTexts(package.properties)),
                       storeText(package.writtenVersion),
                       package.size,
                       package.unpackedSize,
                       {},
                       {sizeOf(tables_.files), sizeOf(package.files)}};
  for (const PackagedFile& file : package.files)
    tables_.files.push_back({storeText(file.path), storeText(file.digest)});
  addRecord(record, details, package.relations);

  record.variants = 0;
  record.hasFiles = record.defective = false;
  details.files = {};
  for (const Relations& variant : package.variants) addRecord(record, details, variant);
}

void SegmentBuilder::sortPackages(std::vector<Duplicate>* duplicates) {
  const std::vector<PackageRecord> records = std::exchange(tables_.packages, {});
  const std::vector<DetailRecord> details = std::exchange(tables_.details, {});
  std::vector<const Label*> sorted;
  sorted.reserve(labels_.size());
  for (const Label& label : labels_) sorted.push_back(&label);
  std::ranges::stable_sort(sorted, [&](const Label* left, const Label* right) {
    if (const int order = left->name.compare(right->name)) return order < 0;
    const PackageRecord& a = records[left->record];
    const PackageRecord& b = records[right->record];
    if (a.order != b.order) return a.order < b.order;
    if (const int order = compareVersions(a.order, left->version, right->version)) return order > 0;
    if (left->version != right->version) return left->version < right->version;
    return std::pair(a.source, text(details[left->record].location)) <
           std::pair(b.source, text(details[right->record].location));
  });

  tables_.packages.reserve(records.size());
  tables_.details.reserve(records.size());
  for (auto first = sorted.begin(); first != sorted.end();) {
    const auto last =
        std::find_if(first, sorted.end(), [&](const Label* label) { return label->name != (*first)->name; });
    std::uint16_t firstSource = UINT16_MAX;
    for (auto label = first; label != last; ++label)
      firstSource = std::min(firstSource, records[(*label)->record].source);
    const TextId name = storeText((*first)->name);
    for (auto label = first; label != last; ++label) {
      const std::uint32_t old = (*label)->record;
      if (label != first && (*label)->version == label[-1]->version) {
        if (duplicates == nullptr) continue;
        duplicates->push_back({tables_.packages.back().owner, std::string(text(details[old].location)),
                               std::string(text(details[old].digest))});
        continue;
      }
      const PackageId id = firstPackage_ + sizeOf(tables_.packages);
      const TextId version = storeText((*label)->version);
      for (std::uint32_t at = old; at <= old + records[old].variants; ++at) {
        PackageRecord& record = tables_.packages.emplace_back(records[at]);
        record.name = name;
        record.version = version;
        record.owner = id;
        record.shadowed = record.shadowed || record.source > firstSource;
        record.hasNamesake = last - first > 1;
        tables_.details.push_back(details[at]);
      }
    }
    first = last;
  }
}

void SegmentBuilder::indexKeys() {
  fillRows(tables_.capabilitiesOfKey, tables_.keys.size(), [&](auto emit) {
    for (std::uint32_t package = 0; package < tables_.details.size(); ++package) {
      const Extent extent = tables_.details[package].capabilities;
      for (std::uint32_t at = extent.first; at < extent.first + extent.count; ++at) {
        tables_.capabilities[at].package = firstPackage_ + package;
        emit(tables_.capabilities[at].key, at);
      }
    }
  });
  fillRows(tables_.needsOfKey, tables_.keys.size(), [&](auto emit) {
    for (NeedId need = 0; need < tables_.atoms.size(); ++need) {
      for (const AtomRecord& atom : tables_.atoms[need]) emit(atom.key, firstNeed_ + need);
    }
  });
  for (std::uint32_t key = 0; key < tables_.keys.size(); ++key) {
    if (!tables_.needsOfKey[key].empty()) appendOnce(tables_.soughtSpaces, tables_.keys[key].space);
  }
  std::vector<std::uint32_t>& slots = tables_.keySlots;
  slots.assign(std::bit_ceil(tables_.keys.size() * 4 / 3 + 2), noId);
  for (std::uint32_t key = 0; key < tables_.keys.size(); ++key) {
    std::size_t at = hashKey(text(tables_.keys[key].space), text(tables_.keys[key].name)) & (slots.size() - 1);
    while (slots[at] != noId) at = (at + 1) & (slots.size() - 1);
    slots[at] = key;
  }
}

Segment SegmentBuilder::view() const {
  Segment segment;
  segment.firstPackage = firstPackage_;
  segment.firstNeed = firstNeed_;
  forEachArray([](auto& span, const auto& vector) { span = vector; }, segment, tables_);
  return segment;
}

void SegmentBuilder::matchNeeds() {
  const Segment segment = view();
  std::vector<Offer> offers;
  tables_.matches.starts.push_back(0);
  for (NeedId need = 0; need < segment.atoms.size(); ++need) {
    offers.clear();
    std::uint32_t alternative = 0;
    for (const AtomRecord& atom : segment.atoms[need]) {
      const std::size_t first = offers.size();
      const KeyRecord& key = segment.keys[atom.key];
      const bool named = !text(key.name).empty();
      named ? collectOffers(segment, atom.key, offers) : collectSpace(segment, text(key.space), offers);
      if (offers.size() > first) {
        judgeOffers(std::span(offers).subspan(first), {named, text(atom.range), text(atom.filter)}, alternative);
      }
      ++alternative;
    }
    rankOffers(offers, {}, tables_.matches.items);
    tables_.matches.starts.push_back(sizeOf(tables_.matches.items));
  }
}

// Notes once what no request needs to look at: conflicts that hit nothing, and files that collide with nothing.
void SegmentBuilder::markHarmless() {
  const Segment segment = view();
  std::vector<PackageView> withFiles;
  for (PackageId id = firstPackage_; id < firstPackage_ + segment.packages.size(); ++id) {
    const PackageView package(segment, id);
    if (package->hasFiles) withFiles.push_back(package);
    bool replaces = false;
    for (auto& requirement :
         std::span(tables_.requirements).subspan(package->requirements.first, package->requirements.count)) {
      replaces |= requirement.kind == Kind::replacement;
      requirement.idle = repels(requirement.kind) && std::ranges::all_of(segment.matches[requirement.need - firstNeed_],
                                                                         [&](Match m) { return m.package == id; });
    }
    if (replaces) tables_.replacers.push_back(id);
    const auto isBinding = [&](const CapabilityRecord& capability) {
      return capability.offering == Offering::hidden &&
             segment.text(segment.keys[capability.key].space) == bindingSpace;
    };
    if (std::ranges::any_of(package.capabilities(), isBinding)) tables_.binders.push_back(id);
    if (package->platform) tables_.platforms.push_back(id);
  }
  for (const PackageId id : findContested(withFiles)) tables_.packages[id - firstPackage_].contested = true;
}

Segment SegmentBuilder::finish(std::vector<Duplicate>* duplicates) && {
  texts_ = keys_ = needs_ = {};
  sortPackages(duplicates);
  indexKeys();
  matchNeeds();
  markHarmless();
  Segment segment = view();
  segment.storage = std::make_shared<Tables<Vector>>(std::move(tables_));
  return segment;
}

}  // namespace farsolve
