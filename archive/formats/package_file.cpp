#include "archive/formats/package_file.hpp"

#include <farsolve/error.hpp>
#include <unordered_set>

#include "adl/cspec/reader.hpp"
#include "adl/cudf/reader.hpp"
#include "adl/cudf/writer.hpp"
#include "adl/osgi/spaces.hpp"
#include "adl/text/decode.hpp"
#include "archive/formats/bundle_index.hpp"
#include "archive/formats/bundle_jar.hpp"
#include "archive/formats/compressed.hpp"
#include "archive/formats/cspec.hpp"
#include "archive/formats/cspec_folder.hpp"
#include "archive/formats/far.hpp"
#include "archive/formats/plain_jar.hpp"
#include "archive/io/digest.hpp"
#include "archive/io/files.hpp"
#include "resolver/model/spec.hpp"
#include "resolver/model/text.hpp"

namespace farsolve {
namespace {

constexpr std::string_view cudfExtension = ".cudf";

bool hasExtension(std::string_view name, std::string_view extension) { return lowered(name).ends_with(extension); }

Description readArchive(std::string_view bytes, const std::string& file) {
  if (hasExtension(file, farExtension)) return readFar(bytes, file);
  if (std::optional<Description> bundle = readBundleJar(bytes, file)) return std::move(*bundle);
  if (!hasExtension(file, jarExtension)) return readFar(bytes, file);
  throw NoPackageError({file}, "it is a plain jar, not a bundle: its manifest has no Bundle-SymbolicName");
}

void readText(std::string bytes, const std::string& file, const std::function<void(Description&&)>& take,
              const Listener& listener) {
  std::string text = decodeText(decompressed(std::move(bytes), file));
  if (trimmed(text).empty()) throw InputError({file}, "the file is empty");
  if (looksLikeCudf(text) || hasExtension(file, cudfExtension)) {
    readCudf(text, file, [&](CudfStanza& stanza) { take(std::move(stanza.package)); });
  } else if (hasExtension(file, definitionExtension)) {
    throw InputError({file}, "it is a definition, not a package; `farsolve pack` makes one of it");
  } else if (trimmed(text).starts_with('<')) {
    readBundleIndex(std::move(text), file, take, listener);
  } else {
    throw InputError({file}, "it is neither a .far archive, a bundle, an OSGi index nor a CUDF document");
  }
}

[[noreturn]] void refuseChanged(const Description& package) {
  throw InputError({package.location},
                   "it has changed since it was read as " + joinVersion(package.name, package.version));
}

PackageFile cspecFileOf(const Description& package) {
  PackageFile file{isCspecName(package.location) ? packCspec(package.location) : readFile(package.location)};
  file.digest = digestOf(file.bytes);
  file.extension = cspecArchiveExtension;
  if (file.digest != package.digest) refuseChanged(package);
  return file;
}

}  // namespace

bool isPackageFileName(std::string_view name) {
  if (isCspecName(name) || isCspexName(name) || isCspecArchiveName(name)) return true;
  const std::size_t dot = name.rfind('.');
  if (dot == 0 || dot == std::string_view::npos) return false;
  return hasExtension(name.substr(dot), farExtension) || hasExtension(name.substr(dot), jarExtension);
}

void readPackageFile(const std::filesystem::path& file, const std::function<void(Description&&)>& take,
                     const Listener& listener) {
  std::string bytes = readFile(file);
  if (isCspecName(file.native()) || isCspexName(file.native())) return take(readCspecFolder(file));
  if (isCspecArchiveName(file.native()) || looksLikeCspecArchive(bytes)) return take(readCspecArchive(bytes, file));
  if (looksLikeZip(bytes) || isPackageFileName(file.native())) return take(readArchive(bytes, file.native()));
  readText(std::move(bytes), file.native(), take, listener);
}

PackageFile packageFileOf(const Description& package) {
  if (package.format == cspec::formatName) return cspecFileOf(package);
  if (package.format == osgi::formatName) return {fetchBundleJar(package), package.digest, std::string(jarExtension)};
  const bool isCudf = package.format == cudfFormat;
  PackageFile file{
      isCudf ? writeCudf(package) : readFile(package.location), {}, std::string(isCudf ? cudfExtension : farExtension)};
  file.digest = digestOf(file.bytes);
  if (package.format == plainJarFormat) file.extension = jarExtension;
  if (!isCudf && file.digest != package.digest) refuseChanged(package);
  return file;
}

void unpack(const Description& package, const PackageFile& file,
            const std::function<void(const std::string& path, std::string_view bytes)>& take) {
  if (package.files.empty()) return;
  if (file.digest != package.digest) refuseChanged(package);  // which vouches for the bytes of every entry
  if (file.extension == jarExtension) return take(package.files.front().path, file.bytes);
  std::unordered_set<std::string_view> pending;
  for (const PackagedFile& packaged : package.files) pending.insert(packaged.path);
  readZip(file.bytes, package.location, [&](ZipEntry&& entry) {
    const std::string path =
        package.format == cspec::formatName ? cspecPath(package, entry.name) : installedPath(entry.name);
    if (pending.erase(path) != 0) take(path, entry.bytes);
  });
  if (!pending.empty()) refuseChanged(package);
}

}  // namespace farsolve
