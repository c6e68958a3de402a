#include "archive/formats/class_index.hpp"

#include <fmt/format.h>
#include <xxhash.h>

#include <charconv>
#include <map>
#include <set>

#include "adl/classfile/reader.hpp"
#include "adl/classfile/signatures.hpp"
#include "adl/jar/manifest.hpp"
#include "adl/text/placed.hpp"
#include "archive/formats/class_metadata.hpp"
#include "archive/formats/zip.hpp"
#include "archive/io/digest.hpp"
#include "archive/io/draft.hpp"
#include "archive/io/files.hpp"
#include "resolver/model/text.hpp"

namespace farsolve {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view stampFolder = "META-INF/signatures/";
constexpr std::string_view checksumsEntry = "META-INF/signatures/checksums";
constexpr std::string_view checksumsHeader = "farsolve-signatures 1";
constexpr std::string_view versionsFolder = "META-INF/versions/";

std::uint64_t hashOf(std::string_view bytes) { return XXH3_64bits(bytes.data(), bytes.size()); }
std::string stampEntry(std::size_t which) { return fmt::format("{}{}", stampFolder, jvm::signatureNames[which]); }
fs::path keptFile(const fs::path& index, std::string_view digest) {
  return index / "signatures" / fmt::format("{}.xml", digest);
}

/// The entries of an archive that have to do with classes.
class ClassFiles {
 public:
  ClassFiles(std::string_view bytes, const std::string& file, unsigned release, bool nested = false)
      : ClassFiles([&](const ContentTaker& take) { scanZip(bytes, file, take); }, file, release, nested) {}

  ClassFiles(const FileScan& scan, std::string file, unsigned release, bool nested = false)
      : file_(std::move(file)), release_(release), unpacked_(!lowered(file_).ends_with(".jar")) {
    scan([&](const std::string& name, const Content& content) {
      if (lowered(name) == lowered(manifestEntry))
        return readManifest({name, content.description(file_ + "!/" + name)});
      addIfDisguised(metadata_, name);
      const bool isClass = name.ends_with(classSuffix) && !name.starts_with("__MACOSX/");
      if (isClass || name.starts_with(stampFolder) || (!nested && name.ends_with(".jar")))
        entries_[name] = content.whole();
      else if (namesClasses(name))
        addNamedClasses(metadata_, name, content.whole());
    });
    if (multiRelease_) applyVersions();
  }

  [[nodiscard]] bool isUnpacked() const { return unpacked_; }

  [[nodiscard]] std::string fingerprint() const {
    std::string listing = fmt::format("{} {}", unpacked_, fmt::join(classPath_, ","));
    for (const auto& [name, bytes] : entries_) {
      if (!isMetadataEntry(name)) listing += fmt::format("\n{} {:x}", name, hashOf(bytes));
    }
    return digestOf(listing);
  }

  [[nodiscard]] std::optional<jvm::ClassIndex> stored() const {
    jvm::Signatures files;
    for (std::size_t which = 0; which < files.size(); ++which) {
      const auto inside = entries_.find(stampEntry(which));
      files[which] = inside != entries_.end() ? inside->second : keptBesideIndex(which);
      if (files[which].empty()) return std::nullopt;
    }
    return jvm::readSignatures(std::move(files), fingerprint());
  }

  [[nodiscard]] jvm::ClassIndex classIndex() const {
    jvm::ClassIndex result = metadata_;
    for (const auto& [name, bytes] : entries_) {
      if (name.ends_with(classSuffix) && !isMetadataEntry(name)) addClass(result, name, bytes);
    }
    for (const auto& [name, bytes] : entries_) {
      if (!name.ends_with(".jar") || !(unpacked_ || contains(classPath_, name))) continue;
      addClasses(result, ClassFiles(bytes, placeOf(name), release_, true).classIndex());
    }
    keepFirstOfEachName(result);
    return result;
  }

 private:
  [[nodiscard]] std::string placeOf(std::string_view entry) const { return fmt::format("{}!/{}", file_, entry); }

  void readManifest(ZipEntry entry) {
    const Manifest manifest = parseManifest(std::move(entry.bytes), placeOf(entry.name));
    addManifestFacts(metadata_, manifest);
    unpacked_ |= manifest.last("Component-Name") != nullptr;
    if (const ManifestHeader* header = manifest.last("Multi-Release"))
      multiRelease_ = lowered(trimmed(header->value)) == "true";
    if (const ManifestHeader* header = manifest.last("Bundle-ClassPath")) {
      for (std::string_view clause : split(header->value, ','))
        classPath_.emplace_back(trimmed(takeUntil(clause, ';')));
    }
  }

  void applyVersions() {
    std::map<std::pair<unsigned, std::string>, std::string> versioned;
    for (auto& [name, bytes] : entries_) {
      if (!name.starts_with(versionsFolder)) continue;
      std::string_view rest = std::string_view(name).substr(versionsFolder.size());
      const std::string_view number = takeUntil(rest, '/');
      unsigned release = 0;
      std::from_chars(number.begin(), number.end(), release);
      if (release != 0 && release <= release_) versioned[{release, std::string(rest)}] = std::move(bytes);
    }
    for (auto& [key, bytes] : versioned) entries_[key.second] = std::move(bytes);
  }

  void addClass(jvm::ClassIndex& classIndex, std::string_view entry, std::string_view bytes) const {
    jvm::ClassInfo type = placed(placeOf(entry), 0, [&] { return jvm::readClass(bytes); });
    entry.remove_suffix(classSuffix.size());
    if (entry.ends_with("module-info")) return;
    if (type.tooNew && type.name.empty()) {
      const auto name = std::make_shared<std::string>(entry);
      type.name = *name;
      type.storage = name;
    }
    // A loader finds a class only under its own name; a `.far` puts a version in front of that.
    const auto isBelow = [&](std::string_view folder) {
      return entry == fmt::format("{}{}{}", folder, folder.ends_with('/') ? "" : "/", type.name);
    };
    if (!unpacked_ && entry != type.name && std::ranges::none_of(classPath_, isBelow)) return;
    type.digest = hashOf(bytes);
    classIndex.classes.push_back(std::move(type));
  }

  [[nodiscard]] std::string keptBesideIndex(std::size_t which) const {
    const auto checksums = entries_.find(std::string(checksumsEntry));
    if (checksums == entries_.end()) return {};
    const std::vector<std::string_view> lines = split(checksums->second, '\n');
    if (lines.front() != checksumsHeader || lines.size() <= which + 1) return {};
    const std::string_view digest = split(lines[which + 1], ' ').front();
    if (contains(digest, '/')) return {};
    for (fs::path folder = fs::absolute(file_).lexically_normal(); folder.has_relative_path();) {
      folder = folder.parent_path();
      std::error_code ignored;
      if (!fs::is_regular_file(keptFile(folder, digest), ignored)) continue;
      if (std::string text = readFile(keptFile(folder, digest)); digestOf(text) == digest) return text;
    }
    return {};
  }

  std::string file_;
  unsigned release_;
  std::map<std::string, std::string> entries_;
  jvm::ClassIndex metadata_;  // without classes
  std::vector<std::string> classPath_;
  bool unpacked_;  // installed as files, rather than as one jar
  bool multiRelease_ = false;
};

/// Frameworks that scan a jar for classes look for the entries of its folders.
void addFolders(std::vector<ZipEntry>& entries) {
  std::set<std::string> folders;
  for (const ZipEntry& entry : entries) {
    for (std::size_t slash = 0; (slash = entry.name.find('/', slash)) != std::string::npos;)
      folders.insert(entry.name.substr(0, ++slash));
  }
  for (const std::string& folder : folders) entries.push_back({folder, ""});
}

}  // namespace

void addClasses(jvm::ClassIndex& classIndex, const jvm::ClassIndex& more) {
  const auto append = [](auto& list, const auto& added) { list.insert(list.end(), added.begin(), added.end()); };
  append(classIndex.classes, more.classes);
  append(classIndex.services, more.services);
  append(classIndex.entryPoints, more.entryPoints);
  append(classIndex.disguised, more.disguised);
  append(classIndex.optionalPackages, more.optionalPackages);
}

void keepFirstOfEachName(jvm::ClassIndex& classIndex) {
  std::vector<jvm::ClassInfo>& classes = classIndex.classes;
  std::ranges::stable_sort(classes, {}, &jvm::ClassInfo::name);
  const auto areNamesakes = [](const auto& left, const auto& right) { return left.name == right.name; };
  classes.erase(std::unique(classes.begin(), classes.end(), areNamesakes), classes.end());
}

jvm::ClassIndex indexClasses(std::string_view bytes, const std::string& file, unsigned release) {
  return ClassFiles(bytes, file, release).classIndex();
}

jvm::ClassIndex indexClasses(const FileScan& scan, const std::string& folder, unsigned release) {
  return ClassFiles(scan, folder, release).classIndex();
}

bool isStamped(std::string_view bytes, const std::string& file) {
  return std::ranges::any_of(zipEntryNames(bytes, file),
                             [](std::string_view name) { return name == checksumsEntry || name == stampEntry(0); });
}

jvm::Signatures signaturesOf(std::string_view bytes, const std::string& file, unsigned release) {
  const ClassFiles files(bytes, file, release);
  return jvm::writeSignatures(files.classIndex(), files.fingerprint());
}

fs::path keepSignatureFile(const fs::path& index, std::string_view text) {
  fs::path file = keptFile(index, digestOf(text));
  if (readFileIfPresent(file) != text) writeFileDurably(file, text);
  return file;
}

jvm::ClassIndex indexSignatures(std::string_view bytes, const std::string& file, unsigned release) {
  const ClassFiles files(bytes, file, release);
  std::optional<jvm::ClassIndex> stored = files.stored();
  return stored ? std::move(*stored) : files.classIndex();
}

std::string stampArchive(std::string_view bytes, const std::string& file, unsigned release, const fs::path& index) {
  const ClassFiles files(bytes, file, release);
  jvm::Signatures signatures = jvm::writeSignatures(files.classIndex(), files.fingerprint());
  std::vector<ZipEntry> entries;
  readZip(bytes, file, [&](ZipEntry&& entry) {
    if (!entry.name.starts_with(stampFolder)) entries.push_back(std::move(entry));
  });
  std::string checksums = fmt::format("{}\n", checksumsHeader);
  for (std::size_t which = 0; which < signatures.size(); ++which) {
    if (index.empty()) {
      entries.push_back({stampEntry(which), std::move(signatures[which])});
    } else {
      const std::string digest = keepSignatureFile(index, signatures[which]).stem();
      checksums += fmt::format("{}  {}\n", digest, jvm::signatureNames[which]);
    }
  }
  if (!index.empty()) entries.push_back({std::string(checksumsEntry), checksums});
  if (!files.isUnpacked()) addFolders(entries);
  return writeZip(entries);
}

}  // namespace farsolve
