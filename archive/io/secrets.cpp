#include "archive/io/secrets.hpp"

#include <sodium.h>

#include <farsolve/error.hpp>

namespace farsolve {

void startSodium() {
  if (sodium_init() < 0) throw EnvironmentError("libsodium cannot start");
}

bool readHex(std::string_view hex, std::span<std::uint8_t> bytes) {
  return hex.size() == bytes.size() * 2 &&
         sodium_hex2bin(bytes.data(), bytes.size(), hex.data(), hex.size(), nullptr, nullptr, nullptr) == 0;
}

bool areEqualSecrets(std::string_view left, std::string_view right) {
  return left.size() == right.size() && sodium_memcmp(left.data(), right.data(), left.size()) == 0;
}

}  // namespace farsolve
