#include "archive/formats/xar.hpp"

#include <fmt/format.h>

#include "adl/text/decode.hpp"
#include "adl/text/path.hpp"
#include "adl/text/placed.hpp"
#include "archive/formats/zip_directory.hpp"
#include "resolver/model/limits.hpp"

namespace farsolve {
namespace {

constexpr std::string_view magic = "CCA";
constexpr std::size_t rowSize = 256;
constexpr std::size_t nameSize = 240;
constexpr std::size_t firstVersionNameSize = 80;

void appendNumber(std::string& bytes, std::size_t number) {
  for (unsigned shift = 0; shift < 32; shift += 8) bytes += static_cast<char>(number >> shift);
}

}  // namespace

bool looksLikeXar(std::string_view bytes) { return bytes.starts_with(magic) && bytes.size() > 3 && bytes[3] < '\t'; }

void readXar(std::string_view bytes, const std::string& file, const std::function<void(ZipEntry&&)>& take) {
  if (!looksLikeXar(bytes)) throw InputError({file}, "it is not a xar archive of the XP Framework");
  const int version = static_cast<unsigned char>(bytes[3]);
  if (version != 1 && version != 2)
    throw InputError({file}, fmt::format("it is a xar archive of the unknown version {}", version));
  const std::uint64_t count = littleEndian(bytes, 4, 4);
  limits::entries.check(count, {file}, "the archive");
  if ((count + 1) * rowSize > bytes.size()) throw InputError({file}, "the xar archive is cut short");
  const std::string_view data = bytes.substr((count + 1) * rowSize);
  const auto rowAt = [&](std::size_t at) { return bytes.substr((at + 1) * rowSize, rowSize); };
  std::uint64_t total = 0;  // entries may overlap, so this can exceed the file
  for (std::size_t at = 0; at < count; ++at) total += littleEndian(rowAt(at), nameSize, 4);
  limits::unpacked.check(total, {file}, "the archive's content");
  for (std::size_t at = 0; at < count; ++at) {
    const std::string_view stored = rowAt(at).substr(0, version == 1 ? firstVersionNameSize : nameSize);
    std::string name =
        placed(file, 0, [&] { return containedPath(decodeText(std::string(stored.substr(0, stored.find('\0'))))); });
    const std::uint64_t size = littleEndian(rowAt(at), nameSize, 4);
    const std::uint64_t offset = littleEndian(rowAt(at), nameSize + 4, 4);
    if (offset + size > data.size()) throw InputError({file}, "the xar archive is cut short at " + inQuotes(name));
    take({std::move(name), std::string(data.substr(offset, size))});
  }
}

std::string writeXar(const std::vector<ZipEntry>& entries) {
  std::string bytes = std::string(magic) + '\2';
  appendNumber(bytes, entries.size());
  bytes.resize(rowSize);
  std::size_t offset = 0;
  for (const auto& [name, content] : entries) {
    if (name.size() >= nameSize) throw InputError("the path " + inQuotes(name) + " is too long for a xar archive");
    const std::size_t start = bytes.size();
    bytes.append(name).resize(start + nameSize);
    appendNumber(bytes, content.size());
    appendNumber(bytes, offset);
    bytes.resize(start + rowSize);
    offset += content.size();
  }
  for (const ZipEntry& entry : entries) bytes += entry.bytes;
  return bytes;
}

}  // namespace farsolve
