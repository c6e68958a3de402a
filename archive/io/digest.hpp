#pragma once

#include <nettle/sha2.h>

#include <span>
#include <string>
#include <string_view>

namespace farsolve {

/// SHA-256, in lower-case hexadecimal.
std::string digestOf(std::string_view bytes);

/// The same with another hash: `md5`, `sha1`, `sha256` or `sha512`.
std::string checksumOf(std::string_view kind, std::string_view bytes);

/// Whether text has the form that `digestOf` gives.
bool isDigest(std::string_view text);

std::string hexOf(std::span<const std::uint8_t> bytes);

/// The digest of bytes that come in pieces.
class Digester {
 public:
  Digester() { sha256_init(&context_); }

  void add(std::string_view bytes);
  [[nodiscard]] std::string digest() const;

 private:
  sha256_ctx context_{};
};

}  // namespace farsolve
