#include "archive/formats/kept_file.hpp"

#include <algorithm>
#include <array>
#include <unordered_map>

#include "adl/cspec/reader.hpp"
#include "adl/cudf/reader.hpp"
#include "adl/cudf/writer.hpp"
#include "adl/fractal/relations.hpp"
#include "adl/maven/coordinates.hpp"
#include "adl/osgi/spaces.hpp"
#include "adl/sbaz/documents.hpp"
#include "adl/text/decode.hpp"
#include "adl/xp/module.hpp"
#include "archive/formats/bundle_jar.hpp"
#include "archive/formats/cspec.hpp"
#include "archive/formats/far.hpp"
#include "archive/formats/maven_artifact.hpp"
#include "archive/formats/package_file.hpp"
#include "archive/formats/plain_jar.hpp"
#include "archive/formats/sbp.hpp"
#include "archive/formats/xar.hpp"
#include "archive/formats/xp_module.hpp"
#include "archive/io/digest.hpp"
#include "archive/io/files.hpp"
#include "resolver/model/spec.hpp"

namespace farsolve {
namespace {

using FileTaker = std::function<void(const std::string& path, std::string_view bytes)>;

struct Format {
  std::string_view name;
  std::string_view extension;
  std::string (*archiveOf)(const Description&);
  /// May give more than the package's files.
  void (*unpack)(const Description&, std::string_view archive, const FileTaker&);
};

std::string asItIs(const Description& package) { return readFile(package.location); }

void unpackJar(const Description& package, std::string_view archive, const FileTaker& take) {
  for (const PackagedFile& file : package.files) {
    file.path.ends_with(".pom") ? take(file.path, placedPom(package)) : take(file.path, archive);
  }
}

constexpr std::array formats{
    Format{fractalFormat, farExtension, asItIs,
           [](const Description& package, std::string_view archive, const FileTaker& take) {
             readZip(archive, package.location,
                     [&](ZipEntry&& entry) { take(installedPath(entry.name), entry.bytes); });
           }},
    Format{cspec::formatName, cspecArchiveExtension,
           [](const Description& package) {
             return isCspecName(package.location) ? packCspec(package.location) : asItIs(package);
           },
           [](const Description& package, std::string_view archive, const FileTaker& take) {
             readZip(archive, package.location,
                     [&](ZipEntry&& entry) { take(cspecPath(package, entry.name), entry.bytes); });
           }},
    Format{sbaz::formatName, sbpExtension,
           [](const Description& package) { return isLinked(package) ? assembleLinked(package) : asItIs(package); },
           [](const Description& package, std::string_view archive, const FileTaker& take) {
             unpackSbp(archive, package.location, [&](ZipEntry&& entry) { take(entry.name, entry.bytes); });
           }},
    Format{xp::formatName, xarExtension,
           [](const Description& package) {
             return isModuleDescriptor(package.location) ? packModule(package.location) : asItIs(package);
           },
           [](const Description& package, std::string_view archive, const FileTaker& take) {
             readXar(archive, package.location,
                     [&](ZipEntry&& entry) { take(moduleFolder(package) + entry.name, entry.bytes); });
           }},
    Format{osgi::formatName, jarExtension, fetchBundleJar, unpackJar},
    Format{plainJarFormat, jarExtension, asItIs, unpackJar},
    Format{maven::formatName, jarExtension, asItIs, unpackJar},
    Format{cudfFormat, cudfExtension, writeCudf, [](const Description&, std::string_view, const FileTaker&) {}},
};

const Format& formatOf(const Description& package) {
  const auto* found = std::ranges::find(formats, package.format, &Format::name);
  if (found == formats.end())
    throw InputError({package.location}, "this farsolve does not know the format " + inQuotes(package.format));
  return *found;
}

[[noreturn]] void refuseChanged(const Description& package) {
  throw InputError({package.location},
                   "it has changed since it was read as " + joinVersion(package.name, package.version));
}

}  // namespace

std::string_view extensionOf(const Description& package) {
  return package.format == maven::formatName && !hasJar(package) ? ".pom" : formatOf(package).extension;
}

PackageFile packageFileOf(const Description& package) {
  const Format& format = formatOf(package);
  PackageFile file{format.archiveOf(package)};
  file.digest = digestOf(file.bytes);
  file.extension = extensionOf(package);
  const bool isMadeNow = format.name == cudfFormat || isLinked(package);
  if (!isMadeNow && file.digest != package.digest) refuseChanged(package);
  return file;
}

void unpack(const Description& package, const PackageFile& file, const FileTaker& take) {
  if (package.files.empty()) return;
  // An index or a lock file may be wrong about what an archive holds.
  std::unordered_map<std::string_view, std::string_view> pending;
  for (const auto& [path, digest] : package.files) pending.emplace(path, digest);
  formatOf(package).unpack(package, file.bytes, [&](const std::string& path, std::string_view bytes) {
    const auto listed = pending.extract(path);
    if (!listed) return;
    if (listed.mapped() != (bytes.data() == file.bytes.data() ? file.digest : digestOf(bytes))) refuseChanged(package);
    take(path, bytes);
  });
  if (!pending.empty()) refuseChanged(package);
}

bool isProgram(std::string_view format, std::string_view path) {
  return format == sbaz::formatName && path.starts_with("bin/");
}

bool isDescribedByRecord(std::string_view format) { return format == plainJarFormat || format == maven::formatName; }

}  // namespace farsolve
