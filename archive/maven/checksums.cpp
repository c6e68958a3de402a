#include "archive/maven/checksums.hpp"

#include <nettle/nettle-meta.h>

#include <cstdint>
#include <vector>

#include "archive/io/digest.hpp"

namespace farsolve {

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
