#include "archive/io/digest.hpp"

#include <nettle/base16.h>
#include <nettle/nettle-meta.h>

#include <array>
#include <vector>

namespace farsolve {

std::string digestOf(std::string_view bytes) {
  Digester digester;
  digester.add(bytes);
  return digester.digest();
}

bool isDigest(std::string_view text) {
  return text.size() == std::size_t{SHA256_DIGEST_SIZE} * 2 && text.find_first_not_of("0123456789abcdef") == text.npos;
}

std::string hexOf(std::span<const std::uint8_t> bytes) {
  std::string hex(bytes.size() * 2, '0');
  base16_encode_update(hex.data(), bytes.size(), bytes.data());
  return hex;
}

void Digester::add(std::string_view bytes) {
  if (!bytes.empty()) sha256_update(&context_, bytes.size(), reinterpret_cast<const std::uint8_t*>(bytes.data()));
}

std::string Digester::digest() const {
  sha256_ctx copy = context_;
  std::array<std::uint8_t, SHA256_DIGEST_SIZE> digest{};
  sha256_digest(&copy, digest.size(), digest.data());
  return hexOf(digest);
}

std::string checksumOf(std::string_view kind, std::string_view bytes) {
  const nettle_hash& hash = *nettle_lookup_hash(std::string(kind).c_str());
  std::vector<std::uint64_t> context(hash.context_size / sizeof(std::uint64_t) + 1);
  std::vector<std::uint8_t> digest(hash.digest_size);
  hash.init(context.data());
  hash.update(context.data(), bytes.size(), reinterpret_cast<const std::uint8_t*>(bytes.data()));
  hash.digest(context.data(), digest.size(), digest.data());
  return hexOf(digest);
}

}  // namespace farsolve
