#include "archive/platform/module_image.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <zlib.h>

#include <cstring>

#include "adl/jar/byte_reader.hpp"
#include "archive/io/files.hpp"

namespace farsolve {
namespace {

constexpr std::size_t slotSize = sizeof(std::uint32_t);
constexpr std::uint32_t hashPrime = 0x01000193;

/// An image has the byte order of the machine that it is for.
template <class T>
T takeNative(ByteReader& reader) {
  T value{};
  std::memcpy(&value, reader.take(sizeof value).data(), sizeof value);
  return value;
}

std::int32_t slotOf(std::string_view table, std::size_t slot) {
  ByteReader reader(table);
  reader.take(slot * slotSize);
  return takeNative<std::int32_t>(reader);
}

std::uint32_t hashOfPath(std::string_view path, std::uint32_t seed) {
  for (const char byte : path) seed = (seed * hashPrime) ^ static_cast<unsigned char>(byte);
  return seed & 0x7FFFFFFFU;
}

}  // namespace

ModuleImage::ModuleImage(const std::filesystem::path& path) {
  struct Header {
    std::uint32_t magic, version, flags, resourceCount, tableLength, locationsSize, stringsSize;
  };
  const Descriptor file(open(path.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK));
  struct stat status {};
  if (!file || fstat(file.get(), &status) != 0) throw InputError("it cannot be opened");
  const auto length = static_cast<std::size_t>(status.st_size);
  void* address = mmap(nullptr, length, PROT_READ, MAP_PRIVATE, file.get(), 0);
  if (address == MAP_FAILED) throw InputError("it is damaged or cut short");
  madvise(address, length, MADV_NOHUGEPAGE);  // or reading one class would make 2 MiB resident
  mapping_ = std::shared_ptr<void>(address, [length](void* start) { munmap(start, length); });
  ByteReader reader({static_cast<const char*>(address), length});
  const auto header = takeNative<Header>(reader);
  if (header.magic != 0xCAFEDADA || header.version >> 16U != 1) throw InputError("its format is not known");
  if (header.tableLength == 0) throw InputError("it holds no module");
  redirects_ = reader.take(header.tableLength * slotSize);
  offsets_ = reader.take(header.tableLength * slotSize);
  locations_ = reader.take(header.locationsSize);
  strings_ = reader.take(header.stringsSize);
  contents_ = reader.take(reader.left());
}

/// Each field is a byte with its kind and width, then its value.
ModuleImage::Location ModuleImage::locationAt(std::size_t slot) const {
  ByteReader reader(locations_);
  reader.take(static_cast<std::uint32_t>(slotOf(offsets_, slot)));
  Location location{};
  for (unsigned tag = reader.u1(); tag >> 3U != end; tag = reader.u1()) {
    const std::uint64_t value = reader.number((tag & 7U) + 1);
    if (tag >> 3U < location.size()) location[tag >> 3U] = value;
  }
  return location;
}

std::string_view ModuleImage::text(std::uint64_t offset) const {
  const std::string_view rest = strings_.substr(std::min<std::uint64_t>(offset, strings_.size()));
  return rest.substr(0, rest.find('\0'));
}

std::map<std::string_view, std::string_view> ModuleImage::modulesByPackage() const {
  std::map<std::string_view, std::string_view> modules;
  std::vector<bool> isListed(strings_.size() + 1);  // by the offset of a package's name
  for (std::size_t slot = 0; slot < offsets_.size() / slotSize; ++slot) {
    const Location entry = locationAt(slot);
    auto listed = isListed[std::min<std::uint64_t>(entry[parent], strings_.size())];
    if (listed || text(entry[extension]) != "class") continue;
    const std::string_view module = text(entry[moduleName]);
    const std::string_view package = text(entry[parent]);
    // The image also lists its own folders, as if they were two modules.
    if (module == "modules" || module == "packages" || package.empty() || package.starts_with("META-INF")) continue;
    listed = true;
    modules.emplace(package, module);
  }
  return modules;
}

std::optional<std::string> ModuleImage::classFile(std::string_view module, std::string_view name) const {
  const std::string path = fmt::format("/{}/{}.class", module, name);
  const std::size_t slots = offsets_.size() / slotSize;
  const std::int32_t redirect = slotOf(redirects_, hashOfPath(path, hashPrime) % slots);
  if (redirect == 0) return std::nullopt;
  const Location entry = locationAt(redirect < 0 ? -1 - redirect : hashOfPath(path, redirect) % slots);
  const std::string_view folder = text(entry[parent]);
  if (path != fmt::format("/{}/{}{}{}.{}", text(entry[moduleName]), folder, folder.empty() ? "" : "/",
                          text(entry[base]), text(entry[extension]))) {
    return std::nullopt;
  }
  ByteReader reader(contents_);
  reader.take(entry[position]);
  if (entry[compressedSize] != 0) return decompressed(reader.take(entry[compressedSize]));
  return std::string(reader.take(entry[size]));
}

/// What `jlink --compress` has made: a header that names the method, then the data.
std::string ModuleImage::decompressed(std::string_view bytes) const {
  ByteReader reader(bytes);
  reader.take(sizeof(std::uint32_t) + sizeof(std::uint64_t));  // a mark, and the size of the data
  uLongf length = takeNative<std::uint64_t>(reader);
  const std::string_view method = text(takeNative<std::uint32_t>(reader));
  reader.take(sizeof(std::uint32_t) + 1);  // the method's settings, and whether it is the only one
  if (method != "zip") throw InputError(fmt::format("its modules are compressed by \"{}\", and not by zip", method));
  limits::entry.check(length, {}, "a class");
  const std::string_view data = reader.take(reader.left());
  std::string content(length, '\0');
  if (uncompress(reinterpret_cast<Bytef*>(content.data()), &length, reinterpret_cast<const Bytef*>(data.data()),
                 data.size()) != Z_OK) {
    throw InputError("it is damaged or cut short");
  }
  content.resize(length);
  return content;
}

}  // namespace farsolve
