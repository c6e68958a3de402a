#include "resolver/catalog/segment.hpp"

#include <xxhash.h>

namespace farsolve {
namespace {

constexpr std::size_t alignment = sizeof(std::uint64_t);
constexpr std::size_t padded(std::size_t size) { return (size + alignment - 1) / alignment * alignment; }

}  // namespace

std::uint64_t hashKey(std::string_view space, std::string_view name) {
  return XXH3_64bits(name.data(), name.size()) + space.size();
}

std::uint32_t Segment::findKey(std::string_view space, std::string_view name) const {
  const std::size_t mask = keySlots.size() - 1;
  for (std::size_t at = hashKey(space, name) & mask; keySlots[at] != noId; at = (at + 1) & mask) {
    const KeyRecord& key = keys[keySlots[at]];
    if (text(key.name) == name && text(key.space) == space) return keySlots[at];
  }
  return noId;
}

void Segment::serialise(std::string& out) const {
  std::size_t total = out.size();
  forEachArray([&](const auto& array) { total += alignment + padded(array.size_bytes()); }, *this);
  out.reserve(total);
  forEachArray(
      [&](const auto& array) {
        const std::uint64_t count = array.size();
        out.append(reinterpret_cast<const char*>(&count), sizeof count);
        out.append(reinterpret_cast<const char*>(array.data()), array.size_bytes());
        out.append(padded(array.size_bytes()) - array.size_bytes(), '\0');
      },
      *this);
}

Segment Segment::view(std::string_view bytes, std::shared_ptr<const void> storage) {
  Segment segment;
  segment.storage = std::move(storage);
  forEachArray(
      [&]<class T>(std::span<T>& array) {
        std::uint64_t count = 0;
        std::memcpy(&count, bytes.data(), sizeof count);
        array = {reinterpret_cast<T*>(bytes.data() + sizeof count), count};
        bytes.remove_prefix(sizeof count + padded(array.size_bytes()));
      },
      segment);
  return segment;
}

}  // namespace farsolve
