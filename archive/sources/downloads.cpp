#include "archive/sources/downloads.hpp"

#include <fmt/format.h>

#include "adl/sbaz/documents.hpp"
#include "archive/formats/p2_repository.hpp"
#include "archive/formats/package_file.hpp"
#include "archive/formats/package_format.hpp"
#include "archive/formats/sbp.hpp"
#include "archive/formats/stamped_jar.hpp"
#include "archive/io/files.hpp"
#include "archive/net/url.hpp"
#include "resolver/model/parallel.hpp"
#include "resolver/model/text.hpp"

namespace farsolve {
namespace {

std::vector<RemoteFile> remoteFilesOf(const Description& package) {
  if (!isLinked(package)) {
    // A stanza of CUDF, or a bundle that an index gives no content, is only located at the document that lists it.
    const bool isOfUnit = package.properties.contains(p2::unitProperty) && package.location != package.descriptor;
    if (!isUrl(package.location) || (package.digest.empty() && !formatNamed(package.format).advertised && !isOfUnit))
      return {};
    const Freshness freshness = package.digest.empty() ? Freshness::revalidate : Freshness::reuse;
    RemoteFile file{.url = package.location, .freshness = freshness, .digest = package.digest, .size = package.size};
    file.vet = [url = file.url, isVouchedFor = !file.digest.empty()](const std::string& path, bool) {
      if (!isVouchedFor) readOnePackage(readFile(path), url);
    };
    return {std::move(file)};
  }
  std::vector<RemoteFile> files;
  for (const auto& [path, digest] : package.files) {
    if (std::string link = linkOf(package, path); isUrl(link))
      files.push_back({.url = std::move(link), .digest = digest});
  }
  return files;
}

std::string asLink(const std::string& path) { return "file:" + encodePath(std::filesystem::absolute(path).native()); }

Description withLocalLinks(Description package, std::span<const std::string> copies) {
  for (const PackagedFile& file : package.files) {
    const std::string link = linkOf(package, file.path);
    if (hasScheme(link) && !isUrl(link))
      throw InputError({package.location}, link + " is neither a local file nor an HTTP URL");
    package.properties[std::string(sbaz::linkPrefix) + file.path] = asLink(isUrl(link) ? copies.front() : link);
    if (isUrl(link)) copies = copies.subspan(1);
  }
  package.descriptor = package.location = std::string(lastSegment(package.location));
  return package;
}

}  // namespace

Description readCopy(const Description& advert, const std::string& copy) {
  // A plain jar is what its advert says; anything else speaks for itself.
  Description package = advert;
  if (!formatNamed(advert.format).describedByRecord) {
    const std::string bytes = readFile(copy);
    package = readOnePackage(bytes, advert.location);
    completeFromUnit(package, bytes, advert);
  }
  if (package.name != advert.name || package.version != advert.version || package.digest.empty()) {
    throw InputError({advert.location}, fmt::format("its source lists it as {} {}, but it is {} {}", advert.name,
                                                    advert.version, package.name, package.version));
  }
  if (package.descriptor.starts_with(advert.location)) package.descriptor.replace(0, advert.location.size(), copy);
  package.location = copy;
  package.source = advert.source;
  for (const auto& property : advert.properties) {
    if (contains(signatureLinks, property.first)) package.properties.insert(property);
  }
  return package;
}

bool needsDownload(const Description& package) { return !remoteFilesOf(package).empty(); }

std::vector<Description> downloadPackages(std::vector<Description> packages, const Fetcher& fetcher) {
  std::vector<RemoteFile> files;
  std::vector<std::size_t> starts{0};
  for (const Description& package : packages) {
    std::ranges::move(remoteFilesOf(package), std::back_inserter(files));
    starts.push_back(files.size());
  }
  std::vector<std::string> copies;
  for (std::optional<std::string>& copy : fetcher.fetchAll(files, "Downloading packages")) {
    if (!copy) {
      throw EnvironmentError({files[copies.size()].url},
                             "the server has no such file (404); if its source is saved, `farsolve update` may help");
    }
    copies.push_back(std::move(*copy));
  }
  forEachInParallel(packages.size(), 0, [&](std::size_t at) {
    const auto own = std::span(copies).subspan(starts[at], starts[at + 1] - starts[at]);
    packages[at] = isLinked(packages[at]) ? withLocalLinks(packages[at], own) : readCopy(packages[at], own.front());
  });
  return packages;
}

}  // namespace farsolve
