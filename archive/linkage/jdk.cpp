#include "archive/linkage/jdk.hpp"

#include <charconv>
#include <fstream>

#include "adl/classfile/reader.hpp"
#include "adl/text/placed.hpp"
#include "archive/formats/libarchive.hpp"
#include "archive/io/files.hpp"
#include "resolver/model/text.hpp"

namespace farsolve {
namespace {

namespace fs = std::filesystem;

constexpr unsigned defaultRelease = 17;
constexpr std::size_t jmodHeader = 4;

fs::path javaHome() {
  if (const char* home = std::getenv("JAVA_HOME"); home != nullptr && *home != '\0') return home;
  const char* path = std::getenv("PATH");
  for (const std::string_view folder : split(path == nullptr ? "" : path, ':')) {
    std::error_code error;
    const fs::path java = fs::canonical(fs::path(folder) / "java", error);
    if (!error) return java.parent_path().parent_path();
  }
  return {};
}

unsigned releaseOf(const fs::path& home) {
  constexpr std::string_view key = "JAVA_VERSION=\"";
  const std::string text = home.empty() ? "" : readFileIfPresent(home / "release").value_or("");
  unsigned release = defaultRelease;
  if (const std::size_t at = text.find(key); at != std::string::npos) {
    std::from_chars(text.data() + at + key.size(), text.data() + text.size(), release);
  }
  return release;
}

jvm::ClassInfo languageObject() {
  using namespace jvm;
  constexpr std::uint16_t fixed = isPublic | isFinal;
  return {.name = std::string(objectClass),
          .flags = isPublic,
          .members = {{"<init>", "()V", isPublic}, {"equals", "(Ljava/lang/Object;)Z", isPublic}, {"hashCode", "()I", isPublic},
                      {"toString", "()Ljava/lang/String;", isPublic}, {"clone", "()Ljava/lang/Object;", isProtected},
                      {"finalize", "()V", isProtected}, {"getClass", "()Ljava/lang/Class;", fixed}, {"notify", "()V", fixed},
                      {"notifyAll", "()V", fixed}, {"wait", "()V", fixed}, {"wait", "(J)V", fixed}, {"wait", "(JI)V", fixed}}};
}

/// Shorter if the file ends first.
std::string readPart(const fs::path& file, std::size_t offset, std::size_t size) {
  std::ifstream stream(file, std::ios::binary);
  std::string bytes(size, '\0');
  stream.seekg(static_cast<std::streamoff>(offset)).read(bytes.data(), std::ssize(bytes));
  bytes.resize(stream.gcount());
  return bytes;
}

std::size_t littleEndian(std::string_view bytes, std::size_t offset, std::size_t width) {
  if (offset + width > bytes.size()) throw InputError("the zip directory is cut short");
  std::size_t value = 0;
  while (width-- > 0) value = value << 8U | static_cast<unsigned char>(bytes[offset + width]);
  return value;
}

std::string zipDirectory(const fs::path& jmod) {
  constexpr std::size_t endRecord = 22;
  const std::size_t size = fs::file_size(jmod);
  const std::string end = readPart(jmod, size - std::min(size, endRecord), endRecord);
  if (!end.starts_with("PK\5\6")) throw InputError("it is not a jmod file");
  return readPart(jmod, jmodHeader + littleEndian(end, 16, 4), std::min(size, littleEndian(end, 12, 4)));
}

std::string unpackFirstEntry(std::string_view bytes) {
  const ArchiveHandle reader(archive_read_new(), archive_read_free);
  archive_read_support_format_zip_streamable(reader.get());
  archive_entry* header = nullptr;
  if (archive_read_open_memory(reader.get(), bytes.data(), bytes.size()) != ARCHIVE_OK ||
      archive_read_next_header(reader.get(), &header) != ARCHIVE_OK) {
    throw InputError("it is damaged (" + lastFailure(reader.get()) + ")");
  }
  return readEntryData(reader.get());
}

}  // namespace

Jdk::Jdk() : home_(javaHome()), release_(releaseOf(home_)), object_(languageObject()) {}

// libarchive cannot jump to an entry, and a JDK has some 30,000, so the zip's directory is read here.
void Jdk::list(Directory& directory) {
  constexpr std::string_view prefix = "classes/";
  constexpr std::string_view suffix = ".class";
  constexpr std::size_t record = 46;
  constexpr std::size_t headerAllowance = 1024;
  const std::string bytes = zipDirectory(directory.modules.back());
  directory.descriptors.emplace_back();
  for (std::size_t at = 0; at < bytes.size();) {
    const auto field = [&](std::size_t offset, std::size_t width) { return littleEndian(bytes, at + offset, width); };
    const Place place{directory.modules.size() - 1, jmodHeader + field(42, 4), field(20, 4) + field(28, 2) + headerAllowance};
    std::string_view name = std::string_view(bytes).substr(at + record, field(28, 2));
    at += record + field(28, 2) + field(30, 2) + field(32, 2);
    if (!name.starts_with(prefix) || !name.ends_with(suffix)) continue;
    name = name.substr(prefix.size(), name.size() - prefix.size() - suffix.size());
    if (name == "module-info") {
      directory.descriptors.back() = place;
    } else {
      directory.classes.emplace(name, place);
      if (!directory.packages.contains(jvm::packageOf(name))) directory.packages.emplace(jvm::packageOf(name));
    }
  }
}

const Jdk::Directory& Jdk::directory() const {
  return directory_.get([&] {
    Directory directory;
    if (home_.empty()) return directory;
    std::error_code absent;
    for (const fs::path file : fs::directory_iterator(home_ / "jmods", absent)) {
      if (file.extension() != ".jmod") continue;
      directory.modules.push_back(file);
      placed(file.native(), 0, [&] { list(directory); });
    }
    return directory;
  });
}

const jvm::ClassInfo& Jdk::classAt(const Place& place) const {
  const std::scoped_lock lock(mutex_);
  if (const auto known = read_.find(&place); known != read_.end()) return known->second;
  const fs::path& jmod = directory().modules[place.module];
  jvm::ClassInfo info = placed(jmod.native(), 0, [&] {
    return jvm::readClass(unpackFirstEntry(readPart(jmod, place.offset, place.size)), jvm::Reading::declarations);
  });
  return read_.emplace(&place, std::move(info)).first->second;
}

jvm::Loaded Jdk::find(std::string_view name) const {
  if (name == jvm::objectClass) return {&object_, this, origin};
  if (!hasPackage(jvm::packageOf(name))) return {};
  const auto found = directory().classes.find(std::string(name));
  if (found == directory().classes.end()) return {};
  const jvm::ClassInfo& module = classAt(directory().descriptors[found->second.module]);
  return {&classAt(found->second), this, origin, !contains(module.exports, jvm::packageOf(name))};
}

bool Jdk::hasPackage(std::string_view package) const { return directory().packages.contains(package); }

}  // namespace farsolve
