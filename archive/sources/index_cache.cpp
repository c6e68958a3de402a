#include "archive/sources/index_cache.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>
#include <xxhash.h>

#include <array>
#include <atomic>
#include <farsolve/error.hpp>

#include "archive/io/cache_folder.hpp"
#include "archive/io/files.hpp"
#include "resolver/model/parallel.hpp"
#include "resolver/model/text.hpp"

namespace farsolve {
namespace {

constexpr std::string_view extension = ".index";
constexpr std::size_t chunkSize = std::size_t{64} * 1024;
constexpr std::size_t batchSize = 32 * chunkSize;
constexpr std::size_t sealedFrom = std::size_t{1} << 20;

/// Who can read a file. Readers and records change from build to build, so an index belongs to one program file.
struct Maker {
  std::array<char, 16> magic{"farsolve index\n"};
  std::uint64_t formatVersion = 3;
  std::int64_t programSize = 0;
  std::int64_t programTime = 0;
  std::uint64_t limits = 0;  ///< what was skipped under some may be read under others

  bool operator==(const Maker&) const = default;
};

/// It is followed by the stamps, the warnings, the referred files, the segment, and a checksum of everything before it.
struct Header {
  Maker maker;
  std::uint64_t inputs = 0;
  std::uint64_t stampCount = 0;
  std::uint64_t warningBytes = 0;
  std::uint64_t referredBytes = 0;
};

Maker thisProgram() {
  struct stat status {};
  if (stat("/proc/self/exe", &status) != 0) return {};
  Maker maker{.programSize = status.st_size, .programTime = status.st_mtim.tv_sec};
  for (char** variable = environ; *variable != nullptr; ++variable) {
    const std::string_view setting = *variable;
    if (setting.starts_with("FARSOLVE_MAX_")) maker.limits += XXH3_64bits(setting.data(), setting.size());
  }
  return maker;
}

/// The checksum is the sum of these, so that threads can share the work.
std::uint64_t hashChunk(std::size_t offset, std::string_view chunk) {
  const std::array<std::uint64_t, 2> both{offset, XXH3_64bits(chunk.data(), chunk.size())};
  return XXH3_64bits(both.data(), sizeof both);
}

bool readAt(const Descriptor& file, void* target, std::size_t size, std::size_t offset) {
  return pread(file.get(), target, size, static_cast<off_t>(offset)) == static_cast<ssize_t>(size);
}

// Through a small buffer rather than the mapping, whose every page would then count as this process's memory.
bool hasChecksum(const Descriptor& file, std::size_t size, std::uint64_t expected) {
  std::atomic<std::uint64_t> checksum = 0;
  forEachInParallel((size + batchSize - 1) / batchSize, 0, [&](std::size_t batch) {
    std::string buffer(chunkSize, '\0');
    for (std::size_t at = batch * batchSize; at < std::min(size, (batch + 1) * batchSize); at += chunkSize) {
      const std::size_t count = std::min(chunkSize, size - at);
      if (readAt(file, buffer.data(), count, at)) checksum += hashChunk(at, {buffer.data(), count});
    }
  });
  return checksum == expected;
}

// Checking a large file at every start would make a query cost as much as the catalog is big. So a file that has passed
// gets its checksum stamped into its modification time, which any later write replaces.
long sealOf(std::uint64_t checksum) { return static_cast<long>(checksum % 999'999'999 + 1); }

bool isIntact(const Descriptor& file, const struct stat& status, std::size_t size, std::uint64_t checksum) {
  const bool untouched = status.st_ctim.tv_sec - status.st_mtim.tv_sec <= 1;
  if (size > sealedFrom && untouched && status.st_mtim.tv_nsec == sealOf(checksum)) return true;
  if (!hasChecksum(file, size, checksum)) return false;
  // The seal must not reach the disk before the bytes that it vouches for.
  if (size > sealedFrom && fdatasync(file.get()) == 0) {
    const std::array<timespec, 2> times{{{0, UTIME_OMIT}, {std::time(nullptr), sealOf(checksum)}}};
    futimens(file.get(), times.data());
  }
  return true;
}

/// Each text ends with a zero, and the whole is padded to 8.
std::string packTexts(const std::vector<std::string>& texts) {
  std::string packed;
  for (const std::string& text : texts) packed.append(text, 0, text.find('\0')).push_back('\0');
  packed.resize((packed.size() + 7) / 8 * 8);
  return packed;
}

std::vector<std::string> takeTexts(std::string_view& body, std::size_t size) {
  std::vector<std::string> texts;
  for (const std::string_view text : split(body.substr(0, size), '\0')) {
    if (!text.empty()) texts.emplace_back(text);
  }
  body.remove_prefix(size);
  return texts;
}

std::string encode(Index& index) {
  const std::string warnings = packTexts(index.warnings);
  const std::string referred = packTexts(index.referred);
  const Header header{thisProgram(), index.inputs, index.wholeFiles.size(), warnings.size(), referred.size()};

  std::string bytes(reinterpret_cast<const char*>(&header), sizeof header);
  bytes.append(reinterpret_cast<const char*>(index.wholeFiles.data()), std::span(index.wholeFiles).size_bytes());
  bytes.append(warnings).append(referred);
  index.segment.serialise(bytes);
  index.checksum = 0;
  for (std::size_t at = 0; at < bytes.size(); at += chunkSize) {
    index.checksum += hashChunk(at, std::string_view(bytes).substr(at, chunkSize));
  }
  bytes.append(reinterpret_cast<const char*>(&index.checksum), sizeof index.checksum);
  return bytes;
}

Index decode(const Header& header, std::string_view body, std::shared_ptr<const void> storage) {
  Index index{.inputs = header.inputs};
  const std::span stamps(reinterpret_cast<const std::uint64_t*>(body.data()), header.stampCount);
  index.wholeFiles.assign(stamps.begin(), stamps.end());
  body.remove_prefix(stamps.size_bytes());
  index.warnings = takeTexts(body, header.warningBytes);
  index.referred = takeTexts(body, header.referredBytes);
  index.segment = Segment::view(body, std::move(storage));
  return index;
}

}  // namespace

std::string programIdentity() {
  const Maker maker = thisProgram();
  return fmt::format("{} {} {}\n", maker.programSize, maker.programTime, maker.limits);
}

std::filesystem::path IndexCache::fileOf(std::string_view identity) const {
  return folder_ / fmt::format("{:016x}{}", XXH3_64bits(identity.data(), identity.size()), extension);
}

std::optional<Index> IndexCache::load(std::string_view identity) const {
  if (folder_.empty()) return std::nullopt;
  const Descriptor file(open(fileOf(identity).c_str(), O_RDONLY | O_CLOEXEC));
  struct stat status {};
  Header header;
  std::uint64_t checksum = 0;
  if (!file || fstat(file.get(), &status) != 0 || !readAt(file, &header, sizeof header, 0)) return std::nullopt;
  const std::size_t size = static_cast<std::size_t>(status.st_size) - sizeof checksum;
  if (header.maker != thisProgram() || size < sizeof header || !readAt(file, &checksum, sizeof checksum, size) ||
      !isIntact(file, status, size, checksum)) {
    return std::nullopt;
  }

  void* address = mmap(nullptr, size, PROT_READ, MAP_PRIVATE, file.get(), 0);
  if (address == MAP_FAILED) return std::nullopt;
  madvise(address, size, MADV_NOHUGEPAGE);  // or touching one record would make 2 MiB resident
  std::shared_ptr<void> mapping(address, [size](void* start) { munmap(start, size); });
  const std::string_view bytes(static_cast<const char*>(address), size);
  Index index = decode(header, bytes.substr(sizeof header), std::move(mapping));
  index.checksum = checksum;
  return index;
}

void IndexCache::store(std::string_view identity, Index& index) const {
  const std::string bytes = encode(index);
  if (folder_.empty()) return;
  try {
    writeFileAtomically(fileOf(identity), bytes);
    dropUnused(folder_, extension);
  } catch (const EnvironmentError&) {
    return;  // the next run reads the source again
  }
}

}  // namespace farsolve
