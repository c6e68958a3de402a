#include "archive/formats/zip.hpp"

#include <archive_entry.h>

#include <clocale>

#include "adl/text/decode.hpp"
#include "adl/text/path.hpp"
#include "adl/text/placed.hpp"
#include "archive/formats/libarchive.hpp"
#include "archive/formats/zip_directory.hpp"
#include "resolver/model/limits.hpp"
#include "resolver/model/text.hpp"

namespace farsolve {
namespace {

/// libarchive passes names through the locale's character set. This sets one for the calling thread, for a while.
class Utf8Names {
 public:
  Utf8Names() : previous_(uselocale(utf8())) {}
  Utf8Names(const Utf8Names&) = delete;
  Utf8Names& operator=(const Utf8Names&) = delete;
  ~Utf8Names() { uselocale(previous_); }

 private:
  static locale_t utf8() {
    static locale_t locale = newlocale(LC_CTYPE_MASK, "C.UTF-8", nullptr);  // loading it costs more than a small zip
    return locale;
  }

  locale_t previous_;
};

std::string checkedName(archive_entry* entry, LeadingSlash slash) {
  const char* stored = archive_entry_pathname(entry);
  if (stored == nullptr) throw InputError("the name of an entry is not readable");
  while (slash == LeadingSlash::dropped && *stored == '/') ++stored;
  std::string name = containedPath(hasControls(stored) ? stored : decodeText(stored));
  if (archive_entry_filetype(entry) != AE_IFREG) throw InputError(inQuotes(name) + " is a link, not a plain file");
  if (archive_entry_is_encrypted(entry) != 0) throw InputError(inQuotes(name) + " is encrypted");
  return name;
}

la_ssize_t appendTo(archive* /*writer*/, void* bytes, const void* block, std::size_t size) {
  static_cast<std::string*>(bytes)->append(static_cast<const char*>(block), size);
  return static_cast<la_ssize_t>(size);
}

ArchiveHandle openZip(std::string_view bytes, const std::string& file) {
  if (bytes.empty()) throw InputError({file}, "the file is empty, not a zip archive");
  ArchiveHandle reader(archive_read_new(), archive_read_free);
  archive_read_support_format_zip_seekable(reader.get());
  if (archive_read_open_memory(reader.get(), bytes.data(), bytes.size()) != ARCHIVE_OK) {
    throw InputError({file}, looksLikeZip(bytes) ? "the zip archive is cut short: its directory is missing"
                                                 : "it is not a zip archive");
  }
  return reader;
}

[[noreturn]] void refuseDamaged(archive* reader, const std::string& file) {
  throw InputError({file}, "the zip archive is damaged (" + lastFailure(reader) + ")");
}

/// The directory says how much there is, and no entry may then be larger than it says.
void refuseBomb(std::string_view bytes, const std::string& file) {
  std::uint64_t count = 0;
  std::uint64_t total = 0;
  std::uint64_t largest = 0;
  forEachListed(bytes, [&](std::string_view, std::uint64_t size) {
    ++count;
    total += size;
    largest = std::max(largest, size);
  });
  limits::entries.check(count, {file}, "the archive");
  limits::entry.check(largest, {file}, "an entry of the archive");
  limits::unpacked.check(total, {file}, "the archive's content");
}

std::string dataOf(archive* reader, archive_entry* header) {
  const auto declared = static_cast<std::uint64_t>(archive_entry_size(header));
  return readEntryData(reader, [&, most = limits::entry.value()](std::uint64_t size) {
    if (size > most) limits::entry.refuse({}, "the entry");
    if (archive_entry_size_is_set(header) != 0 && size > declared)
      throw InputError("it is damaged (it is larger than its header says)");
  });
}

bool writeEntry(archive* writer, const ZipEntry& entry) {
  // With no time set, the zip gets its earliest date, which is the same in every time zone.
  const std::unique_ptr<archive_entry, void (*)(archive_entry*)> header(archive_entry_new(), archive_entry_free);
  archive_entry_set_pathname(header.get(), entry.name.c_str());
  archive_entry_set_mode(header.get(), entry.name.ends_with('/') ? AE_IFDIR | 0755 : AE_IFREG | 0644);
  archive_entry_set_size(header.get(), std::ssize(entry.bytes));
  return archive_write_header(writer, header.get()) == ARCHIVE_OK &&
         archive_write_data(writer, entry.bytes.data(), entry.bytes.size()) == std::ssize(entry.bytes);
}

}  // namespace

bool looksLikeZip(std::string_view bytes) { return bytes.starts_with("PK\3\4") || bytes.starts_with("PK\5\6"); }

bool isFinderLitter(std::string_view entry) {
  return entry.starts_with("__MACOSX/") || entry == ".DS_Store" || entry.ends_with("/.DS_Store");
}

void readZip(std::string_view bytes, const std::string& file, const std::function<void(ZipEntry&&)>& take,
             LeadingSlash slash) {
  const Utf8Names names;
  refuseBomb(bytes, file);
  const ArchiveHandle reader = openZip(bytes, file);
  archive_entry* header = nullptr;
  for (int status = 0; (status = archive_read_next_header(reader.get(), &header)) != ARCHIVE_EOF;) {
    if (status != ARCHIVE_OK) refuseDamaged(reader.get(), file);
    if (archive_entry_filetype(header) == AE_IFDIR) continue;
    ZipEntry entry{placed(file, 0, [&] { return checkedName(header, slash); })};
    entry.bytes = placed(file + "!/" + entry.name, 0, [&] { return dataOf(reader.get(), header); });
    take(std::move(entry));
  }
}

std::vector<std::string> zipEntryNames(std::string_view bytes, const std::string& file) {
  std::vector<std::string> names;
  if (!forEachListed(bytes, [&](std::string_view name, std::uint64_t) { names.emplace_back(name); })) {
    throw InputError({file}, "it is not a zip archive, or its directory is missing");
  }
  return names;
}

std::optional<std::string> readZipEntry(std::string_view bytes, const std::string& file, std::string_view name) {
  const Utf8Names names;
  const ArchiveHandle reader = openZip(bytes, file);
  archive_entry* header = nullptr;
  for (int status = 0; (status = archive_read_next_header(reader.get(), &header)) != ARCHIVE_EOF;) {
    if (status < ARCHIVE_WARN) refuseDamaged(reader.get(), file);
    const char* stored = archive_entry_pathname(header);
    if (stored != nullptr && lowered(stored) == lowered(name)) {
      return placed(file + "!/" + std::string(name), 0, [&] {
        limits::description.check(static_cast<std::uint64_t>(archive_entry_size(header)), {}, "the entry");
        return dataOf(reader.get(), header);
      });
    }
  }
  return std::nullopt;
}

std::string writeZip(const std::vector<ZipEntry>& entries) {
  const Utf8Names names;
  std::string bytes;
  const ArchiveHandle writer(archive_write_new(), archive_write_free);
  archive_write_set_format_zip(writer.get());
  archive_write_set_bytes_per_block(writer.get(), 0);
  // Java's JarInputStream refuses stored entries whose sizes follow their data, as libarchive writes them.
  bool isSound =
      archive_write_set_options(writer.get(), "zip:compression=deflate,zip:hdrcharset=UTF-8") == ARCHIVE_OK &&
      archive_write_open(writer.get(), &bytes, nullptr, appendTo, nullptr) == ARCHIVE_OK;
  for (const ZipEntry& entry : entries) isSound = isSound && writeEntry(writer.get(), entry);
  if (!isSound || archive_write_close(writer.get()) != ARCHIVE_OK) {
    throw EnvironmentError("cannot make a zip archive: " + lastFailure(writer.get()));
  }
  return bytes;
}

}  // namespace farsolve
