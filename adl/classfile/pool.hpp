#pragma once

#include <cstdint>
#include <farsolve/error.hpp>
#include <string>
#include <string_view>
#include <vector>

namespace farsolve::jvm {

/// Reads big-endian numbers. Running out of bytes is an InputError that has no place yet.
class Cursor {
 public:
  explicit Cursor(std::string_view bytes) : rest_(bytes) {}

  std::string_view take(std::size_t count) {
    if (count > rest_.size()) throw InputError("the class file is cut short");
    const std::string_view head(rest_.data(), count);
    rest_.remove_prefix(count);
    return head;
  }
  std::uint8_t u1() { return number(1); }
  std::uint16_t u2() { return number(2); }
  std::uint32_t u4() { return number(4); }
  std::uint64_t number(std::size_t width) {
    std::uint64_t value = 0;
    for (const char byte : take(width)) value = value << 8U | static_cast<unsigned char>(byte);
    return value;
  }
  [[nodiscard]] std::size_t left() const { return rest_.size(); }

 private:
  std::string_view rest_;
};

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
  explicit Pool(Cursor& cursor);

  [[nodiscard]] std::size_t size() const { return entries_.size(); }
  [[nodiscard]] Tag tag(std::size_t index) const { return index < size() ? entries_[index].tag : Tag::none; }
  [[nodiscard]] std::string_view bytes(std::size_t index, Tag expected) const;
  [[nodiscard]] std::string_view text(std::size_t index) const { return bytes(index, Tag::utf8); }

  /// The text that a class, string, method type or package stands for.
  [[nodiscard]] std::string_view named(std::size_t index, Tag expected = Tag::type) const {
    return text(Cursor(bytes(index, expected)).u2());
  }

  /// Of a member: the index of its class. Of a call site: the position of its bootstrap method.
  [[nodiscard]] std::uint16_t ownerOf(std::size_t index) const { return Cursor(pair(index)).u2(); }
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
