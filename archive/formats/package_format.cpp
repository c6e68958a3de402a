#include "archive/formats/package_format.hpp"

#include <array>

#include "adl/cspec/reader.hpp"
#include "adl/cudf/reader.hpp"
#include "adl/cudf/writer.hpp"
#include "adl/fractal/relations.hpp"
#include "adl/maven/coordinates.hpp"
#include "adl/osgi/conditions.hpp"
#include "adl/osgi/spaces.hpp"
#include "adl/sbaz/documents.hpp"
#include "adl/xp/module.hpp"
#include "archive/formats/bundle_jar.hpp"
#include "archive/formats/class_index.hpp"
#include "archive/formats/cspec.hpp"
#include "archive/formats/far.hpp"
#include "archive/formats/maven_artifact.hpp"
#include "archive/formats/p2_repository.hpp"
#include "archive/formats/package_file.hpp"
#include "archive/formats/plain_jar.hpp"
#include "archive/formats/sbp.hpp"
#include "archive/formats/stamped_jar.hpp"
#include "archive/formats/xar.hpp"
#include "archive/formats/xp_module.hpp"
#include "archive/io/files.hpp"
#include "archive/net/url.hpp"
#include "resolver/model/text.hpp"

namespace farsolve {
namespace {

std::string asItIs(const Description& package) { return readFile(package.location); }

Description readJar(std::string_view bytes, const std::string& file) {
  if (std::optional<Description> bundle = readBundleJar(bytes, file)) return std::move(*bundle);
  if (!hasExtension(lastSegment(file), jarExtension)) return readFar(bytes, file);
  if (isStamped(bytes, file)) return readPlainJar(bytes, file);
  throw NoPackageError({file}, "it is a plain jar, not a bundle: its manifest has no Bundle-SymbolicName");
}

void unpackJar(const Description& package, std::string_view archive, const ContentTaker& take) {
  for (const PackagedFile& file : package.files) {
    file.path.ends_with(".pom") ? take(file.path, Content(placedPom(package))) : take(file.path, Content(archive));
  }
}

bool configureBundle(Description& package, const TextMap& defines, Defaults defaults) {
  return osgi::configure(package, defaults == Defaults::ofHost ? osgi::withTargetDefaults(defines) : defines);
}

constexpr PackageFormat cspecRow{
    .name = cspec::formatName,
    .extension = cspecArchiveExtension,
    .recognises = looksLikeCspecArchive,
    .read = readCspecArchive,
    .archiveOf =
        [](const Description& package) {
          return isComponentDescriptor(package.location) ? packCspec(package.location) : asItIs(package);
        },
    .unpack =
        [](const Description& package, std::string_view archive, const ContentTaker& take) {
          scanZip(archive, package.location,
                  [&](const std::string& name, const Content& content) { take(cspecPath(package, name), content); });
        },
    .recordedProperties = cspec::propertiesOf,
    .configure =
        [](Description& package, const TextMap& defines, Defaults defaults) {
          return cspec::configure(package, defaults == Defaults::ofHost ? cspec::withHostDefaults(defines) : defines);
        },
};

constexpr PackageFormat xpRow{
    .name = xp::formatName,
    .extension = xarExtension,
    .recognises = looksLikeXar,
    .read = readModuleArchive,
    .archiveOf =
        [](const Description& package) {
          return isModuleDescriptor(package.location) ? packModule(package.location) : asItIs(package);
        },
    .unpack =
        [](const Description& package, std::string_view archive, const ContentTaker& take) {
          readXar(archive, package.location,
                  [&](ZipEntry&& entry) { take(moduleFolder(package) + entry.name, Content(entry.bytes)); });
        },
    .classes = ClassLoading::none,
    .usesPlatformModules = true,
};

constexpr PackageFormat sbazRow{
    .name = sbaz::formatName,
    .extension = sbpExtension,
    .recognises = looksLikeSbp,
    .read = readSbp,
    .archiveOf =
        [](const Description& package) { return isLinked(package) ? assembleLinked(package) : asItIs(package); },
    .unpack = [](const Description& package, std::string_view archive,
                 const ContentTaker& take) { unpackSbp(archive, package.location, take); },
    .classes = ClassLoading::classPath,
    .programFolder = "bin/",
    .advertised = true,
    .holdsJars = true,
};

constexpr PackageFormat bundleRow{
    .name = osgi::formatName,
    .extension = jarExtension,
    .recognises = looksLikeZip,
    .read = readJar,
    .archiveOf = fetchBundleJar,
    .unpack = unpackJar,
    .recordedProperties = osgi::propertiesOf,
    .configure = configureBundle,
    .classes = ClassLoading::wired,
    .followsRequest = true,
};

constexpr PackageFormat unitRow{
    .name = osgi::unitFormatName,
    .extension = unitExtension,
    .archiveOf = p2::writeUnit,
    .unpack = [](const Description&, std::string_view, const ContentTaker&) {},
    .recordedProperties = osgi::propertiesOf,
    .configure = configureBundle,
    .classes = ClassLoading::none,
    .archiveIsMade = true,
    .followsRequest = true,
};

constexpr PackageFormat fractalRow{
    .name = fractalFormat,
    .extension = farExtension,
    .recognises = looksLikeZip,
    .read = readFar,
    .archiveOf = asItIs,
    .unpack =
        [](const Description& package, std::string_view archive, const ContentTaker& take) {
          scanZip(archive, package.location,
                  [&](const std::string& name, const Content& content) { take(installedPath(name), content); });
        },
    .hasDefinitions = true,
};

constexpr PackageFormat plainJarRow{
    .name = plainJarFormat,
    .extension = jarExtension,
    .archiveOf = asItIs,
    .unpack = unpackJar,
    .recordedProperties = recordedSignatures,
    .restoreRelations = restoreSignatureRelations,
    .classes = ClassLoading::classPath,
    .describedByRecord = true,
};

constexpr PackageFormat mavenRow{
    .name = maven::formatName,
    .extension = jarExtension,
    .archiveOf = asItIs,
    .unpack = unpackJar,
    .recordedProperties = [](const Description& package) { return package.properties; },
    .classes = ClassLoading::classPath,
    .describedByRecord = true,
    .readOnDemand = true,
};

constexpr PackageFormat cudfRow{
    .name = cudfFormat,
    .extension = cudfExtension,
    .archiveOf = writeCudf,
    .unpack = [](const Description&, std::string_view, const ContentTaker&) {},
    .classes = ClassLoading::none,
    .archiveIsMade = true,
};

constexpr std::array formatTable{cspecRow,    xpRow,    sbazRow, bundleRow, fractalRow,
                                 plainJarRow, mavenRow, cudfRow, unitRow};
constexpr PackageFormat unknownRow;

}  // namespace

std::span<const PackageFormat> packageFormats() { return formatTable; }

const PackageFormat& formatNamed(std::string_view name) {
  const auto* found = std::ranges::find(formatTable, name, &PackageFormat::name);
  return found == formatTable.end() ? unknownRow : *found;
}

bool configure(Description& package, const TextMap& defines, Defaults defaults) {
  const PackageFormat& format = formatNamed(package.format);
  return format.configure != nullptr && format.configure(package, defines, defaults);
}

Description withRecordedRelations(Description recorded) {
  if (const auto restore = formatNamed(recorded.format).restoreRelations) restore(recorded);
  return recorded;
}

}  // namespace farsolve
