#include "archive/sources/remote.hpp"

#include <array>

#include "adl/text/decode.hpp"
#include "archive/formats/static_index.hpp"
#include "archive/io/files.hpp"
#include "archive/net/url.hpp"
#include "archive/sources/trust.hpp"
#include "resolver/model/lists.hpp"
#include "resolver/model/text.hpp"

namespace farsolve {
namespace {

constexpr std::array<std::string_view, 7> documentExtensions{".index",      ".xml",    ".gz",      ".xz",
                                                             cudfExtension, ".advert", ".universe"};

bool namesFile(std::string_view url) {
  const std::string_view name = lastSegment(url);
  return isPackageFileName(name) ||
         std::ranges::any_of(documentExtensions, [&](auto each) { return hasExtension(name, each); });
}

/// Some servers answer any path with a page or a listing.
void refuseUnless(const std::string& copy, std::string_view mark) {
  if (decodeText(readFile(copy).substr(0, 4096)).find(mark) == std::string::npos)
    throw NoPackageError("it is no index");
}

std::vector<RemoteFile> candidatesFor(const Source& source, const std::string& root) {
  const auto at = [&](std::string url, std::string_view mark, std::string question = {}) {
    RemoteFile file{.url = std::move(url), .limit = limits::index, .question = std::move(question)};
    if (!mark.empty()) file.vet = [mark](const std::string& copy) { refuseUnless(copy, mark); };
    return file;
  };
  const std::string& url = source.location;
  std::vector<RemoteFile> files{namesFile(url) ? at(url, "")
                                               : at(locationBelow(url, staticIndexName), "farsolve-index")};
  if (!source.key.empty()) {
    files.front().vet = [&, location = files.front().url](const std::string& copy) {
      acceptSignedIndex(source, copy, location, root);
    };
  } else if (!namesFile(url)) {
    files.push_back(at(locationBelow(url, "index.xml"), "<repository"));
    files.push_back(at(locationBelow(url, "index.xml.gz"), "\x1F"));
    files.push_back(at(url, "<latestpackages", "<sendpackagelist/>"));
  }
  return files;
}

}  // namespace

std::optional<Listing> listRemote(const Source& source, Freshness freshness, const Fetcher& fetcher,
                                  const std::string& root) {
  std::vector<RemoteFile> candidates = candidatesFor(source, root);
  moveToFront(candidates, [&](const RemoteFile& file) { return fetcher.hasCopy(file); });
  for (RemoteFile& file : candidates) {
    file.freshness = freshness;
    try {
      const std::optional<std::string> copy = fetcher.fetch(file);
      if (copy)
        return Listing{
            .identity = "remote\n" + file.url, .files = {stampFile(*copy)}, .isOneFile = true, .location = file.url};
    } catch (const NoPackageError&) {
      continue;
    }
  }
  if (candidates.size() == 1) throw EnvironmentError({candidates.front().url}, "the server has no such file (404)");
  return std::nullopt;
}

}  // namespace farsolve
