#include "archive/net/url.hpp"

#include <fmt/format.h>

#include <farsolve/error.hpp>
#include <filesystem>

#include "adl/text/decode.hpp"
#include "resolver/model/text.hpp"

namespace farsolve {
namespace {

/// Where the host of a URL ends.
std::size_t pathStart(std::string_view url) {
  return std::min(url.find_first_of("/?#", url.find("://") + 3), url.size());
}

std::string belowUrl(std::string_view base, std::string_view reference) {
  if (reference.starts_with("//")) return fmt::format("{}{}", base.substr(0, base.find("//")), reference);
  const std::size_t start = pathStart(base);
  const std::string_view basePath = base.substr(start, base.find_first_of("?#", start) - start);
  const std::size_t query = std::min(reference.find_first_of("?#"), reference.size());
  const std::string whole =
      fmt::format("{}{}", reference.starts_with('/') ? "" : basePath.substr(0, basePath.rfind('/') + 1),
                  reference.substr(0, query));
  const std::string path = (std::filesystem::path("/") / whole).lexically_normal();
  return fmt::format("{}{}{}", base.substr(0, start), path, reference.substr(query));
}

}  // namespace

std::string fitForWire(std::string_view reference) {
  const std::size_t start = isUrl(reference) ? pathStart(reference) : 0;
  return std::string(reference.substr(0, start)) +
         percentEncoded(reference.substr(start), [](char c) { return c > ' ' && c <= '~'; });
}

bool hasScheme(std::string_view location) {
  const std::size_t colon = location.find(':');
  return colon != std::string_view::npos && colon > 0 && std::ranges::all_of(location.substr(0, colon), isLetter);
}

bool isUrl(std::string_view location) {
  const std::string start = lowered(location.substr(0, 8));
  return start.starts_with("http://") || start.starts_with("https://");
}

std::string resolveReference(const std::string& base, std::string_view reference) {
  if (isUrl(reference)) return fitForWire(reference);
  const std::string lower = lowered(reference);
  if (isUrl(base) && lower.starts_with("file:")) {
    throw InputError({withoutCredentials(base)}, "a remote document cannot refer to the local " + inQuotes(reference));
  }
  for (const std::string_view prefix : {"file://localhost/", "file:///", "file:/"}) {
    if (lower.starts_with(prefix) && !reference.substr(prefix.size()).starts_with('/')) {
      return decodePath(reference.substr(prefix.size() - 1));
    }
  }
  if (lower.starts_with("file:") && !reference.substr(5).starts_with('/')) reference.remove_prefix(5);
  // Nothing can be fetched from another scheme, but nothing may take it for a path either.
  if (hasScheme(reference)) return std::string(reference);
  if (isUrl(base)) return belowUrl(base, fitForWire(reference));
  const std::string path = std::filesystem::path(base).parent_path() / decodePath(reference);
  return hasScheme(path) ? "./" + path : path;
}

std::string locationBelow(const std::string& folder, std::string_view path) {
  return fmt::format("{}{}{}", folder, folder.ends_with('/') ? "" : "/", isUrl(folder) ? encodePath(path) : path);
}

std::string_view lastSegment(std::string_view location) {
  if (isUrl(location))
    location = location.substr(pathStart(location), location.find_first_of("?#") - pathStart(location));
  return location.substr(location.rfind('/') + 1);
}

std::string withoutCredentials(std::string_view url) {
  const std::size_t scheme = url.find("://");
  const std::size_t at = scheme == std::string_view::npos ? scheme : url.substr(0, pathStart(url)).rfind('@');
  if (at == std::string_view::npos || at < scheme) return std::string(url);
  return fmt::format("{}{}", url.substr(0, scheme + 3), url.substr(at + 1));
}

std::string originOf(std::string_view url) { return lowered(withoutCredentials(url.substr(0, pathStart(url)))); }

}  // namespace farsolve
