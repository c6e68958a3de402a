#pragma once

#include <cstdint>
#include <span>
#include <string_view>

namespace farsolve {

/// Makes libsodium ready. Throws EnvironmentError.
void startSodium();

/// Fills `bytes` from exactly twice as many hexadecimal digits, or returns false.
bool readHex(std::string_view hex, std::span<std::uint8_t> bytes);

/// Takes as long whether or where they differ.
bool areEqualSecrets(std::string_view left, std::string_view right);

}  // namespace farsolve
