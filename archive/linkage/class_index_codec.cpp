#include "archive/linkage/class_index_codec.hpp"

#include <xxhash.h>

#include <cstring>
#include <unordered_map>

#include "adl/jar/byte_reader.hpp"

namespace farsolve {
namespace {

template <class T, class Visit>
void forEachField(T& value, Visit visit) {
  using Plain = std::remove_const_t<T>;
  const auto all = [&](auto&... fields) { (visit(fields), ...); };
  if constexpr (std::is_same_v<Plain, jvm::Member>) {
    all(value.name, value.descriptor, value.flags, value.hasDefault, value.siteCount, value.firstSite, value.constant);
  } else if constexpr (std::is_same_v<Plain, jvm::Reference>) {
    all(value.owner, value.name, value.descriptor, value.use, value.onInterface, value.handled, value.isOwn,
        value.onPlainObject);
  } else if constexpr (std::is_same_v<Plain, jvm::Site>) {
    all(value.reference, value.handled);
  } else if constexpr (std::is_same_v<Plain, jvm::ServiceProvider>) {
    all(value.service, value.provider);
  } else if constexpr (std::is_same_v<Plain, jvm::ClassInfo>) {
    all(value.name, value.super, value.nestHost, value.outer, value.flags, value.release, value.isLocal,
        value.isPreview, value.tooNew, value.digest, value.interfaces, value.permitted, value.members, value.references,
        value.sites);
  } else {
    all(value.classes, value.services, value.entryPoints, value.optionalPackages, value.disguised, value.classPath);
  }
}

template <class T>
void appendScalar(std::string& bytes, T value) {
  bytes.append(reinterpret_cast<const char*>(&value), sizeof value);
}

struct Encoder {
  std::unordered_map<std::string_view, std::uint32_t> numbers{{"", 0}};
  std::string texts;
  std::string records;

  template <class T>
  void encode(const T& value) {
    if constexpr (std::is_scalar_v<T>) {
      appendScalar(records, value);
    } else if constexpr (std::is_convertible_v<T, std::string_view>) {
      encode(value.empty() ? 0 : numberOf(value));
    } else if constexpr (std::ranges::range<T>) {
      encode(static_cast<std::uint32_t>(value.size()));
      for (const auto& each : value) encode(each);
    } else {
      forEachField(value, [this](const auto& field) { this->encode(field); });
    }
  }

  std::uint32_t numberOf(std::string_view text) {
    const auto [entry, isNew] = numbers.try_emplace(text, numbers.size());
    if (isNew) {
      appendScalar(texts, static_cast<std::uint32_t>(text.size()));
      texts += text;
    }
    return entry->second;
  }
};

struct Decoder {
  ByteReader rest;
  std::vector<std::string_view> texts{""};

  template <class T>
  T scalar() {
    T value{};
    std::memcpy(&value, rest.take(sizeof value).data(), sizeof value);
    return value;
  }

  template <class T>
  void decode(T& value) {
    if constexpr (std::is_scalar_v<T>) {
      value = scalar<T>();
    } else if constexpr (std::is_convertible_v<T, std::string_view>) {
      value = texts[std::min<std::size_t>(scalar<std::uint32_t>(), texts.size() - 1)];
    } else if constexpr (std::ranges::range<T>) {
      const std::size_t count = scalar<std::uint32_t>();
      value.resize(std::min(count, rest.left()));
      for (auto& each : value) decode(each);
    } else {
      forEachField(value, [this](auto& field) { this->decode(field); });
    }
  }
};

std::uint64_t hashOfBody(std::string_view bytes) {
  return XXH3_64bits_withSeed(bytes.data(), bytes.size(), classCacheVersion);
}

}  // namespace

std::string encodeClassIndex(const jvm::ClassIndex& classIndex) {
  Encoder encoder;
  encoder.encode(classIndex);
  std::string body;
  appendScalar(body, static_cast<std::uint64_t>(encoder.texts.size()));
  body.append(encoder.texts).append(encoder.records);
  std::string bytes;
  appendScalar(bytes, hashOfBody(body));
  return bytes.append(body);
}

std::optional<jvm::ClassIndex> decodeClassIndex(std::string_view bytes) try {
  Decoder decoder{ByteReader(bytes)};
  const auto checksum = decoder.scalar<std::uint64_t>();
  if (checksum != hashOfBody(bytes.substr(sizeof checksum))) return std::nullopt;
  const auto storage = std::make_shared<const std::string>(decoder.rest.take(decoder.scalar<std::uint64_t>()));
  for (Decoder texts{ByteReader(*storage)}; texts.rest.left() != 0;)
    decoder.texts.push_back(texts.rest.take(texts.scalar<std::uint32_t>()));
  jvm::ClassIndex classIndex;
  decoder.decode(classIndex);
  for (jvm::ClassInfo& type : classIndex.classes) type.storage = storage;
  return classIndex;
} catch (const InputError&) {
  return std::nullopt;
}

}  // namespace farsolve
