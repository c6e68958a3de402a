#pragma once

#include <cstdint>
#include <farsolve/error.hpp>
#include <string_view>

namespace farsolve {

/// Reads binary data from the front. Running out of it is an InputError that has no place yet.
class ByteReader {
 public:
  explicit ByteReader(std::string_view bytes) : rest_(bytes) {}

  std::string_view take(std::uint64_t count) {
    if (count > rest_.size()) throw InputError("it is damaged or cut short");
    const std::string_view taken = rest_.substr(0, count);
    rest_.remove_prefix(count);
    return taken;
  }

  /// A big-endian number of up to eight bytes.
  std::uint64_t number(std::size_t width) {
    std::uint64_t value = 0;
    for (const char byte : take(width)) value = value << 8U | static_cast<unsigned char>(byte);
    return value;
  }
  std::uint8_t u1() { return number(1); }
  std::uint16_t u2() { return number(2); }
  std::uint32_t u4() { return number(4); }

  [[nodiscard]] std::size_t left() const { return rest_.size(); }

 private:
  std::string_view rest_;
};

}  // namespace farsolve
