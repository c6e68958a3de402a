#include "archive/sources/remote.hpp"

#include <fmt/format.h>

#include <array>

#include "adl/sbaz/universe.hpp"
#include "adl/text/decode.hpp"
#include "archive/formats/p2_repository.hpp"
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

constexpr std::string_view osgiMark = "<repository";

bool namesFile(std::string_view url) {
  const std::string_view name = lastSegment(url);
  return isPackageFileName(name) ||
         std::ranges::any_of(documentExtensions, [&](auto each) { return hasExtension(name, each); });
}

/// Some servers answer any path with a page or a listing.
void refuseUnless(std::string_view bytes, std::string_view mark) {
  const bool isCompressed =
      (mark == osgiMark && bytes.starts_with("\x1F\x8B")) || bytes.substr(0, 8).find(mark) != std::string_view::npos;
  if (!isCompressed && decodeText(std::string(bytes.substr(0, 4096))).find(mark) == std::string::npos)
    throw NoPackageError("it is no index");
}

/// Throws InputError unless the whole file can be read, as one that is being uploaded cannot.
void readThrough(const std::string& path, const std::string& url, const Fetcher& fetcher) {
  std::string bytes = readFile(path);
  if (!isPackageFileName(lastSegment(url)) && bytes.size() <= sbaz::largestUniverse && sbaz::readUniverse(bytes, url))
    return;
  const auto locate = [&](const std::string& other) {
    return fetcher.fetch({.url = other, .limit = limits::index}).value_or(other);
  };
  readPackages(std::move(bytes), url, [](Description&&) {}, {.locate = locate});
}

std::vector<RemoteFile> candidatesFor(const Source& source, const Fetcher& fetcher, const std::string& root) {
  const std::string& url = source.location;
  const bool isProbed = source.key.empty() && !namesFile(url);
  const auto at = [&](const std::string& place, std::string_view mark, std::string question = {}) {
    RemoteFile file{.url = place, .limit = limits::index, .question = std::move(question)};
    if (!mark.empty() && isProbed) file.checkKind = [mark](std::string_view bytes) { refuseUnless(bytes, mark); };
    file.vet = [&, place](const std::string& path, bool replaces) {
      if (replaces) readThrough(path, place, fetcher);
      if (!source.key.empty()) acceptSignedIndex(source, path, place, root);
    };
    if (isProbed) file.forbidden = Forbidden::meansAbsent;
    return file;
  };
  std::vector<RemoteFile> files{namesFile(url) ? at(url, "")
                                               : at(locationBelow(url, staticIndexName), "farsolve-index")};
  if (!isProbed) return files;
  files.push_back(at(locationBelow(url, "index.xml"), osgiMark));
  files.push_back(at(locationBelow(url, "index.xml.gz"), osgiMark));
  files.back().forbidden = Forbidden::meansAbsentWithWarning;
  files.push_back(at(url, "<latestpackages", "<sendpackagelist/>"));
  files.push_back(at(locationBelow(url, p2::orderFileName), "repository.factory.order"));
  for (const std::string& name : p2::fileNamesOf(p2::metadataStem, ""))
    files.push_back(at(locationBelow(url, name), name.ends_with(".jar")  ? "PK"
                                                 : name.ends_with(".xz") ? "7zXZ"
                                                                         : osgiMark));
  return files;
}

}  // namespace

std::optional<Listing> listRemote(const Source& source, Freshness freshness, const Fetcher& fetcher,
                                  const std::string& root) {
  std::vector<RemoteFile> candidates = candidatesFor(source, fetcher, root);
  moveToFront(candidates, [&](const RemoteFile& file) { return fetcher.hasCopy(file); });
  for (auto file = candidates.begin(); file != candidates.end(); ++file) {
    file->freshness = freshness;
    try {
      const std::optional<std::string> copy = fetcher.fetch(*file);
      if (!copy) continue;
      // The server has given those up for this one.
      for (const RemoteFile& withdrawn : std::span(candidates.begin(), file)) {
        if (fetcher.hasCopy(withdrawn)) fetcher.forget(withdrawn);
      }
      const std::string base = fetcher.baseOf(*file);
      return Listing{.identity = fmt::format("remote\n{}\n{}", file->url, base),
                     .files = {stampFile(*copy)},
                     .isOneFile = true,
                     .location = base};
    } catch (const NoPackageError&) {
      continue;
    }
  }
  if (candidates.size() == 1) throw EnvironmentError({candidates.front().url}, "the server has no such file (404)");
  return std::nullopt;
}

}  // namespace farsolve
