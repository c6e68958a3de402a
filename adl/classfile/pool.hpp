#pragma once

#include <cstdint>
#include <farsolve/error.hpp>
#include <string>
#include <string_view>
#include <vector>

#include "adl/jar/byte_reader.hpp"

namespace farsolve::jvm {

enum class Tag : std::uint8_t {
  none = 0,
  utf8 = 1,
  int32 = 3,
  float32,
  int64,
  float64,
  type,
  string,
  field,
  method,
  interfaceMethod,
  nameAndType,
  methodHandle = 15,
  methodType,
  dynamic,
  invokeDynamic,
  module,
  package,
};

struct Signature {
  std::string_view name;
  std::string_view descriptor;
};

/// The constant pool, as views into the class file. A bad index is an InputError that has no place yet.
class Pool {
 public:
  explicit Pool(ByteReader& cursor);

  /// Makes the views point into a copy of the bytes that it was read from.
  void move(std::string_view original, std::string_view copy);

  [[nodiscard]] std::size_t size() const { return entries_.size(); }
  [[nodiscard]] Tag tag(std::size_t index) const { return index < size() ? entries_[index].tag : Tag::none; }
  [[nodiscard]] std::string_view bytes(std::size_t index, Tag expected) const;
  [[nodiscard]] std::string_view text(std::size_t index) const { return bytes(index, Tag::utf8); }

  /// The text that a class, string, method type or package stands for.
  [[nodiscard]] std::string_view named(std::size_t index, Tag expected = Tag::type) const {
    return text(ByteReader(bytes(index, expected)).u2());
  }

  /// Of a member: the index of its class. Of a call site: the position of its bootstrap method.
  [[nodiscard]] std::uint16_t ownerOf(std::size_t index) const { return ByteReader(pair(index)).u2(); }
  [[nodiscard]] Signature signatureOf(std::size_t index) const;
  [[nodiscard]] std::string constant(std::size_t index) const;

 private:
  struct Entry {
    Tag tag = Tag::none;
    std::string_view bytes;
  };

  [[nodiscard]] std::string_view pair(std::size_t index) const;

  std::vector<Entry> entries_;
};

}  // namespace farsolve::jvm
