#include "archive/formats/sbp.hpp"

#include <fmt/format.h>

#include "adl/sbaz/documents.hpp"
#include "adl/text/placed.hpp"
#include "archive/formats/contents.hpp"
#include "archive/formats/zip_directory.hpp"
#include "archive/io/digest.hpp"
#include "archive/io/files.hpp"
#include "archive/net/url.hpp"
#include "resolver/model/text.hpp"

namespace farsolve {
namespace {

std::string pathOf(const ZipEntry& entry, const std::string& file) {
  return isFinderLitter(entry.name) ? "" : placed(file, 0, [&] { return sbaz::installedPath(entry.name); });
}

}  // namespace

bool looksLikeSbp(std::string_view bytes) {
  bool found = false;
  if (looksLikeZip(bytes))
    forEachListed(bytes, [&](std::string_view name, std::uint64_t) { found |= name == sbpDescriptor; });
  return found;
}

Description readSbp(std::string_view bytes, const std::string& file) {
  std::optional<Description> package;
  Contents contents(file);
  const auto take = [&](ZipEntry&& entry) {
    if (const std::string path = pathOf(entry, file); !path.empty()) contents.add(path, entry.bytes);
    if (entry.name != sbpDescriptor) return;
    const std::string place = file + "!/" + entry.name;
    limits::description.check(entry.bytes.size(), {place}, "the description");
    package = sbaz::readPackage(parseXml(std::move(entry.bytes), place), place);
  };
  readZip(bytes, file, take, LeadingSlash::dropped);
  if (!package) throw InputError({file}, fmt::format("it has no {}", sbpDescriptor));
  contents.complete(*package, bytes);
  return std::move(*package);
}

void unpackSbp(std::string_view bytes, const std::string& file, const std::function<void(ZipEntry&&)>& take) {
  readZip(
      bytes, file,
      [&](ZipEntry&& entry) {
        take({pathOf(entry, file), std::move(entry.bytes)});
      },
      LeadingSlash::dropped);
}

std::string writeSbp(const Description& package, std::vector<ZipEntry> files) {
  files.push_back({std::string(sbpDescriptor), sbaz::writePackage(package, sbaz::Links::omitted)});
  return writeZip(files);
}

bool isLinked(const Description& package) {
  return package.format == sbaz::formatName && package.digest.empty() && package.location == package.descriptor;
}

std::string linkOf(const Description& package, const std::string& path) {
  const auto link = package.properties.find(std::string(sbaz::linkPrefix) + path);
  if (link == package.properties.end()) throw InputError({package.location}, "it has no link for " + path);
  return resolveReference(package.location, link->second);
}

std::string assembleLinked(const Description& package) {
  std::vector<ZipEntry> files;
  for (const auto& [path, digest] : package.files) {
    const std::string link = linkOf(package, path);
    files.push_back({path, readFile(link, limits::entry)});
    if (digestOf(files.back().bytes) != digest) {
      throw InputError({link}, fmt::format("its SHA-256 is not the one that {} gives", package.descriptor));
    }
  }
  return writeSbp(package, std::move(files));
}

}  // namespace farsolve
