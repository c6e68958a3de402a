#pragma once

#include <string>
#include <string_view>

#include "resolver/model/percent.hpp"

namespace farsolve {

/// Whether a location is an `http://` or `https://` URL rather than a path.
bool isUrl(std::string_view location);

/// Whether it starts like a URL of any scheme.
bool hasScheme(std::string_view location);

/// Where `reference`, a URL or a relative URL, leads from the document at `base`, a URL or a path. A remote document
/// cannot refer to a local file. Throws InputError.
std::string resolveReference(const std::string& base, std::string_view reference);

/// People write spaces and accents into links. This encodes them, and leaves a host as it is.
std::string fitForWire(std::string_view reference);

/// The file name in a path or a URL.
std::string_view lastSegment(std::string_view location);

/// `https://host:port`
std::string originOf(std::string_view url);

/// The URL or path of `path`, which is not encoded, below the folder at a URL or a path.
std::string locationBelow(const std::string& folder, std::string_view path);

/// A URL without its user and password, for messages and stored files.
std::string withoutCredentials(std::string_view url);

}  // namespace farsolve
