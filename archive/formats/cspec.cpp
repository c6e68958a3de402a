#include "archive/formats/cspec.hpp"

#include <fmt/format.h>

#include <farsolve/error.hpp>

#include "adl/cspec/generated.hpp"
#include "adl/cspec/reader.hpp"
#include "adl/jar/manifest.hpp"
#include "adl/text/decode.hpp"
#include "adl/text/path.hpp"
#include "adl/text/placed.hpp"
#include "archive/formats/listener.hpp"
#include "archive/formats/package_folder.hpp"
#include "archive/formats/zip.hpp"
#include "archive/io/digest.hpp"
#include "archive/io/files.hpp"
#include "resolver/model/spec.hpp"
#include "resolver/model/text.hpp"

namespace farsolve {
namespace {

// The first entry of an archive: the format's version, then the name of the cspec, since a folder may hold several.
constexpr std::string_view markerEntry = ".farsolve-cspec";
constexpr std::string_view markerHeader = "farsolve-cspec 1";
constexpr std::string_view generatedHeader = "farsolve-cspec 2";  // the name is a manifest's or a feature's
constexpr std::string_view extensionFile = "buckminster.cspex";
constexpr std::size_t firstNameOffset = 30;

using Entries = std::map<std::string, std::string>;

std::string nameOf(const std::string& file) { return file.substr(extentOf(file).first.size()); }

/// `a/b.cspex` for `a/b.cspec`, and the reverse.
std::string counterpartOf(std::string_view file) {
  std::string other(file);
  other.back() = static_cast<char>(other.back() + (isCspecName(file) ? 'x' - 'c' : 'c' - 'x'));
  return other;
}

bool isPresent(const std::string& file) {
  std::error_code ignored;
  return std::filesystem::exists(file, ignored);
}

bool isCspecOrCspex(std::string_view name) { return isCspecName(name) || isCspexName(name); }

Entries readEntries(const std::string& cspec) {
  Entries entries;
  const auto [folder, isOther] = extentOf(cspec);
  for (ZipEntry& entry : readFolder(folder, isOther)) entries[entry.name] = std::move(entry.bytes);
  return entries;
}

std::string archiveOf(const std::string& top, Entries entries) {
  std::vector<ZipEntry> list{
      {std::string(markerEntry), fmt::format("{}\n{}\n", isCspecName(top) ? markerHeader : generatedHeader, top)}};
  list.reserve(entries.size() + 1);
  for (auto& entry : entries) list.push_back({entry.first, std::move(entry.second)});
  return writeZip(list);
}

/// `prefix` and the name of an entry make its place in a message.
Description describeEntries(const std::string& prefix, const std::string& top, const Entries& entries) {
  const auto documentOf = [&](const std::string& name) -> std::optional<cspec::Document> {
    const auto found = entries.find(name);
    if (found == entries.end()) return std::nullopt;
    return cspec::Document{prefix + name, found->second};
  };
  const auto document = isComponentDescriptor(top) ? documentOf(top) : std::nullopt;
  if (!document) throw InputError({prefix + top}, "the cspec is missing, hidden, or was installed there by farsolve");
  Description package =
      cspec::describe(*document, documentOf(isCspecName(top) ? counterpartOf(top) : std::string(extensionFile)));
  for (const auto& [name, bytes] : entries) {
    const std::string path = cspecPath(package, name);
    package.files.push_back({placed(prefix + top, 0, [&] { return containedPath(path); }), digestOf(bytes)});
  }
  placed(prefix + top, 0, [&] { refuseFileAsFolder(package.files); });
  return package;
}

}  // namespace

bool isCspecName(std::string_view name) { return hasExtension(name, ".cspec"); }
bool isCspexName(std::string_view name) { return hasExtension(name, ".cspex"); }

bool isComponentDescriptor(std::string_view file) {
  return isCspecName(file) || cspec::isFeaturePath(file) || cspec::isManifestPath(file);
}

std::string generatingDescriptorIn(const std::string& folder) {
  for (const std::string_view name : {cspec::featureFile, std::string_view(manifestEntry)}) {
    if (std::string file = folder + std::string(name); isPresent(file)) return file;
  }
  return "";
}

std::string extendedBy(const std::string& cspex) {
  if (isPresent(counterpartOf(cspex))) return counterpartOf(cspex);
  return nameOf(cspex) == extensionFile ? generatingDescriptorIn(folderOf(cspex)) : "";
}

std::pair<std::string, DescriptorTest> extentOf(std::string_view descriptor) {
  if (cspec::isManifestPath(descriptor))
    return {std::string(descriptor.substr(0, descriptor.size() - std::string_view(manifestEntry).size())),
            isCspecOrCspex};
  return {folderOf(descriptor), cspec::isFeaturePath(descriptor) ? isCspecOrCspex : isCspecName};
}

bool looksLikeCspecArchive(std::string_view bytes) {
  return looksLikeZip(bytes) && bytes.size() > firstNameOffset &&
         bytes.substr(firstNameOffset).starts_with(markerEntry);
}

std::string packCspec(const std::string& cspec) { return archiveOf(nameOf(cspec), readEntries(cspec)); }

Description readCspecFolder(const std::string& file) {
  const std::string cspec = isCspexName(file) ? extendedBy(file) : file;
  if (cspec.empty()) {
    throw InputError({file},
                     fmt::format("it extends a cspec, but there is no {}{} beside it", nameOf(counterpartOf(file)),
                                 nameOf(file) == extensionFile ? ", feature.xml or META-INF/MANIFEST.MF" : ""));
  }
  if (!isCspecName(cspec) && !cspec::describesComponent({cspec, readFile(cspec, limits::description)})) {
    const std::string why = "it describes neither a bundle nor an Eclipse feature";
    if (isPresent(extentOf(cspec).first + std::string(extensionFile))) throw InputError({cspec}, why);
    throw NoPackageError({cspec}, why);
  }
  Entries entries = readEntries(cspec);
  Description package = describeEntries(extentOf(cspec).first, nameOf(cspec), entries);
  package.location = cspec;
  package.digest = digestOf(archiveOf(nameOf(cspec), std::move(entries)));
  return package;
}

Description readCspecArchive(std::string_view bytes, const std::string& file) {
  Entries entries;
  readZip(bytes, file, [&](ZipEntry&& entry) {
    if (!entries.emplace(entry.name, std::move(entry.bytes)).second) {
      throw InputError({file}, "it has two entries named " + inQuotes(entry.name));
    }
  });
  const auto marker = entries.extract(std::string(markerEntry));
  std::string_view lines = marker ? marker.mapped() : std::string_view();
  if (const std::string_view header = takeUntil(lines, '\n'); header != markerHeader && header != generatedHeader) {
    throw InputError({file}, "it is no archive of a cspec's folder, or a newer farsolve wrote it");
  }
  const std::string top(takeUntil(lines, '\n'));
  Description package = describeEntries(file + "!/", top, entries);
  package.location = file;
  package.descriptor = top;
  package.digest = digestOf(bytes);
  return package;
}

std::string cspecPath(const Description& package, std::string_view entry) {
  return fmt::format("components/{}/{}", joinVersion(package.name, package.version), entry);
}

}  // namespace farsolve
