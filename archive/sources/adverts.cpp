#include "archive/sources/adverts.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "archive/formats/bundle_jar.hpp"
#include "archive/formats/class_index.hpp"
#include "archive/formats/kept_file.hpp"
#include "archive/formats/stamped_jar.hpp"
#include "archive/formats/static_index.hpp"
#include "archive/io/draft.hpp"
#include "archive/net/url.hpp"
#include "resolver/model/parallel.hpp"
#include "resolver/model/text.hpp"

namespace farsolve {
namespace {

/// Its files have no extension, so the folder's listing passes over them.
constexpr std::string_view madeArchives = "farsolve.archives/";

/// So that a client can choose among jars without downloading them.
void linkSignatures(Description& advert, std::string_view bytes, const std::string& folder) {
  const jvm::Signatures files = signaturesOf(bytes, advert.location, usualJavaRelease);
  for (std::size_t which = 0; which < signatureLinks.size(); ++which) {
    advert.properties[std::string(signatureLinks[which])] =
        keepSignatureFile(folder, files[which]).native().substr(folder.size());
  }
}

std::optional<Description> advertFor(const std::string& path, const std::string& folder, const Listing& listing) {
  if (!partsOfPackage(path).empty()) {
    const PackageFile archive = packageFileOf(readOnePackage(path));
    const std::string link = std::string(madeArchives) + archive.digest;
    writeFileDurably(folder + link, archive.bytes);
    return advertOf(archive.bytes, link);
  }
  const std::string link = encodePath(path.substr(folder.size()));
  const std::string bytes = readFile(path, limits::file);
  if (const auto recorded = listing.recorded.find(path); recorded != listing.recorded.end()) {
    Description jar = recorded->second;
    jar.location = link;
    jar.unpackedSize = jar.size = static_cast<std::uint32_t>(bytes.size());
    return jar;
  }
  try {
    Description advert = advertOf(bytes, link);
    if (formatNamed(advert.format).describedByRecord && !isStampedJar(advert)) return std::nullopt;
    if (hasExtension(path, jarExtension) && isStamped(bytes, path)) linkSignatures(advert, bytes, folder);
    return advert;
  } catch (const NoPackageError&) {
    return std::nullopt;
  } catch (const InputError& error) {
    Where where = error.where();
    if (where.file.starts_with(link)) where.file.replace(0, link.size(), path);
    throw InputError(where, error.cause());
  }
}

}  // namespace

std::vector<Description> advertise(const std::string& folder, Listing listing, std::vector<std::string>& warnings) {
  std::ranges::sort(listing.files, {}, &SourceFile::path);
  std::vector<std::optional<Description>> read(listing.files.size());
  std::vector<std::string> errors(read.size());
  forEachInParallel(read.size(), 0, [&](std::size_t at) {
    try {
      read[at] = advertFor(listing.files[at].path, locationBelow(folder, ""), listing);
    } catch (const InputError& error) {
      errors[at] = error.what();
    }
  });
  std::map<std::pair<std::string, std::string>, std::size_t> firsts;
  for (std::size_t at = 0; at < read.size(); ++at) {
    if (!errors[at].empty()) warnings.push_back("skipped " + errors[at]);
    if (!read[at]) continue;
    const std::size_t first = firsts.try_emplace({read[at]->name, read[at]->version}, at).first->second;
    if (read[first]->digest == read[at]->digest) continue;
    warnings.push_back(fmt::format("skipped {}: {} {} is also in {}, with different bytes", listing.files[at].path,
                                   read[at]->name, read[at]->version, listing.files[first].path));
  }
  std::vector<Description> adverts;
  adverts.reserve(firsts.size());
  for (const auto& [identity, at] : firsts) adverts.push_back(std::move(*read[at]));
  return adverts;
}

}  // namespace farsolve
