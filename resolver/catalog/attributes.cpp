#include "resolver/catalog/attributes.hpp"

#include "resolver/model/text.hpp"

// A run of fields, each a tag, a length in four bytes and a text. The values of an attribute follow its name, whose
// tag is its type.
namespace farsolve {
namespace {

constexpr char valueTag = 'v';
constexpr char mandatoryTag = 'm';
constexpr char firstScalarTag = 'a';
constexpr char firstListTag = 'A';

void appendField(std::string& packed, char tag, std::string_view text) {
  const auto length = static_cast<std::uint32_t>(text.size());
  packed.append(1, tag).append(reinterpret_cast<const char*>(&length), sizeof length).append(text);
}

void unpackAttributes(std::string_view packed, Capability& capability) {
  while (!packed.empty()) {
    const char tag = packed.front();
    std::uint32_t length = 0;
    std::memcpy(&length, packed.data() + 1, sizeof length);
    std::string text(packed.substr(1 + sizeof length, length));
    packed.remove_prefix(1 + sizeof length + length);
    if (tag == valueTag) {
      capability.attributes.back().values.push_back(std::move(text));
    } else if (tag == mandatoryTag) {
      capability.mandatory.push_back(std::move(text));
    } else {
      const bool list = tag < firstScalarTag;
      const auto type = static_cast<ValueType>(tag - (list ? firstListTag : firstScalarTag));
      capability.attributes.push_back({std::move(text), {}, type, list});
    }
  }
}

}  // namespace

std::string packAttributes(const Capability& capability) {
  std::string packed;
  for (const auto& [name, values, type, list] : capability.attributes) {
    appendField(packed, static_cast<char>((list ? firstListTag : firstScalarTag) + static_cast<int>(type)), name);
    for (const std::string& value : values) appendField(packed, valueTag, value);
  }
  for (const std::string& name : capability.mandatory) appendField(packed, mandatoryTag, name);
  return packed;
}

std::string packTexts(const TextMap& texts) {
  std::string packed;
  for (const auto& [key, value] : texts) packed.append(key).append(1, '\0').append(value).append(1, '\0');
  return packed;
}

TextMap unpackTexts(std::string_view packed) {
  TextMap texts;
  while (!packed.empty()) {
    const std::string key(takeUntil(packed, '\0'));
    texts.emplace_hint(texts.end(), key, takeUntil(packed, '\0'));
  }
  return texts;
}

Capability capabilityOf(const Segment& segment, const CapabilityRecord& record) {
  const KeyRecord& key = segment.keys[record.key];
  Capability capability{std::string(segment.text(key.space)), std::string(segment.text(key.name)),
                        std::string(segment.text(record.version)), record.offering,
                        std::string(segment.text(record.uses))};
  unpackAttributes(segment.text(record.attributes), capability);
  return capability;
}

}  // namespace farsolve
