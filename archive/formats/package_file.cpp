#include "archive/formats/package_file.hpp"

#include <fmt/format.h>

#include "adl/cudf/reader.hpp"
#include "adl/sbaz/documents.hpp"
#include "adl/text/decode.hpp"
#include "archive/formats/bundle_index.hpp"
#include "archive/formats/bundle_jar.hpp"
#include "archive/formats/compressed.hpp"
#include "archive/formats/cspec.hpp"
#include "archive/formats/far.hpp"
#include "archive/formats/p2_repository.hpp"
#include "archive/formats/package_folder.hpp"
#include "archive/formats/package_format.hpp"
#include "archive/formats/plain_jar.hpp"
#include "archive/formats/sbp.hpp"
#include "archive/formats/static_index.hpp"
#include "archive/formats/xp_module.hpp"
#include "archive/io/files.hpp"
#include "archive/net/url.hpp"
#include "resolver/model/text.hpp"

namespace farsolve {
namespace {

template <class Test>
const PackageFormat* firstReader(Test test) {
  for (const PackageFormat& format : packageFormats()) {
    if (format.read != nullptr && test(format)) return &format;
  }
  return nullptr;
}

const PackageFormat* readerNamed(std::string_view name) {
  return firstReader([&](const PackageFormat& format) { return hasExtension(name, format.extension); });
}

/// An archive is known by its extension, or else by the first test that its bytes pass.
const PackageFormat* readerOf(std::string_view bytes, std::string_view location) {
  if (const PackageFormat* named = readerNamed(lastSegment(location))) return named;
  return firstReader([&](const PackageFormat& format) { return format.recognises(bytes); });
}

/// An advert of a local file says less than the file.
Description followed(Description package, const std::string& file, const Listener& listener) {
  package.location = package.location.empty() ? file : resolveReference(file, package.location);
  if (package.location == file || hasScheme(package.location)) return package;
  const std::string archive = listener.locate(package.location);
  Description actual = readSbp(readFile(archive, limits::file), archive);
  if (actual.name == package.name && actual.version == package.version) return actual;
  throw InputError({file}, fmt::format("it advertises {} {}, but {} is {} {}", package.name, package.version, archive,
                                       actual.name, actual.version));
}

void readXml(const XmlElement& root, const std::string& file, const PackageTaker& take, const Listener& listener) {
  if (p2::isRepository(root)) return readP2Repository(root, file, take, listener);
  if (!sbaz::holdsPackages(root)) return readBundleIndex(root, file, take, listener);
  const auto skip = [&](const InputError& error) { listener.warn(fmt::format("skipped {}", error.what())); };
  std::vector<Description> packages = sbaz::readPackages(root, file, skip);
  for (Description& package : packages) {
    try {
      take(followed(std::move(package), file, listener));
    } catch (const InputError& error) {
      if (packages.size() == 1) throw;
      skip(error);
    }
  }
}

bool startsLikeXml(const std::string& bytes) {
  constexpr std::size_t enough = 4096;
  return trimmed(decodeText(bytes.substr(0, enough))).starts_with('<');
}

void readText(std::string bytes, const std::string& file, const PackageTaker& take, const Listener& listener) {
  bytes = decompressed(std::move(bytes), file);
  if (hasExtension(file, definitionExtension)) {
    throw InputError({file}, "it is a definition, not a package; `farsolve pack` makes one of it");
  }
  if (startsLikeXml(bytes) && !hasExtension(file, cudfExtension))
    return readXml(parseXml(std::move(bytes), file), file, take, listener);
  const std::string text = decodeText(std::move(bytes));
  if (trimmed(text).empty()) throw InputError({file}, "the file is empty");
  if (looksLikeStaticIndex(text)) return readStaticIndex(text, file, take, listener);
  if (!looksLikeCudf(text) && !hasExtension(file, cudfExtension)) {
    throw InputError({file}, "it is neither a package, an index nor a CUDF document");
  }
  readCudf(text, file, [&](CudfStanza& stanza) { take(std::move(stanza.package)); });
}

template <class Read>
Description onlyPackage(const std::string& file, Read read) {
  std::optional<Description> only;
  read([&](Description&& package) {
    if (only) throw InputError({file}, "holds several packages; use it as a source");
    only = std::move(package);
  });
  if (!only) throw InputError({file}, "holds no package");
  return std::move(*only);
}

bool standsForFolder(std::string_view file) {
  return isComponentDescriptor(file) || isCspexName(file) || isModuleDescriptor(file);
}

std::optional<std::pair<std::string, DescriptorTest>> folderOfPackage(const std::string& file) {
  if (isModuleDescriptor(file)) return std::pair(folderOf(file), &isModuleDescriptor);
  return isComponentDescriptor(file) ? std::optional(extentOf(file)) : std::nullopt;
}

}  // namespace

bool isPackageFileName(std::string_view name) {
  return readerNamed(name) != nullptr || isCspecName(name) || isCspexName(name) || isModuleDescriptor(name) ||
         hasExtension(name, linkedPackageExtension);
}

std::vector<std::string> partsOfPackage(const std::string& file) {
  const auto extent = folderOfPackage(file);
  if (!extent) return {};
  std::vector<std::string> parts = folderFiles(extent->first, extent->second);
  for (std::string& part : parts) part.insert(0, extent->first);
  return parts;
}

std::string omissionsOfPackage(const std::string& file) {
  const auto extent = folderOfPackage(file);
  return extent ? hiddenFilesNote(extent->first, extent->second) : "";
}

void readPackages(std::string bytes, const std::string& location, const PackageTaker& take, const Listener& listener) {
  if (isP2FileName(lastSegment(location))) return readP2File(std::move(bytes), location, take, listener);
  if (const PackageFormat* reader = readerOf(bytes, location)) return take(reader->read(bytes, location));
  readText(std::move(bytes), location, take, listener);
}

void readPackageFile(const std::filesystem::path& file, const PackageTaker& take, const Listener& listener) try {
  const std::string& path = file.native();
  std::string bytes = readFile(file, standsForFolder(path) ? limits::description : limits::file);
  if (standsForFolder(path)) return take(isModuleDescriptor(path) ? readModuleFolder(path) : readCspecFolder(path));
  readPackages(std::move(bytes), path, take, listener);
} catch (const std::bad_alloc&) {
  throw EnvironmentError({file}, "there is not enough memory to read it");
}

Description readOnePackage(const std::string& file) try {
  return onlyPackage(file, [&](const PackageTaker& take) { readPackageFile(file, take); });
} catch (const NoPackageError&) {
  if (!hasExtension(file, jarExtension)) throw;
  return readPlainJar(readFile(file), file);
}

Description readOnePackage(const std::string& bytes, const std::string& location) try {
  // The bytes may be a stranger's, so they lead to no other file.
  const Listener alone{.locate = [&](const std::string& other) -> std::string {
    throw InputError({location}, "it refers to " + other);
  }};
  return onlyPackage(location, [&](const PackageTaker& take) { readPackages(bytes, location, take, alone); });
} catch (const NoPackageError&) {
  if (!hasExtension(location, jarExtension)) throw;
  return readPlainJar(bytes, location);
}

}  // namespace farsolve
