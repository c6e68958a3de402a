#pragma once

#include <functional>
#include <span>

#include "resolver/model/package.hpp"

// The file that lets any web server be a source: an advert for each package, of any format.
namespace farsolve {

inline constexpr std::string_view staticIndexName = "farsolve.index";

/// Reads and checks the one package in a file, with the sizes that an advert carries. Throws InputError.
Description advertOf(const std::string& file);

/// The location of each package is a URL, or a relative URL that starts from the index. If `secretKeyFile` is given,
/// the index is signed, and `serial` tells a newer index from an older one.
std::string writeStaticIndex(std::span<const Description> adverts, const std::string& secretKeyFile = {},
                             std::uint64_t serial = 0);

bool looksLikeStaticIndex(std::string_view text);

/// Gives the adverts with their locations as they are written. It checks no signature. Throws InputError.
void readStaticIndex(std::string_view text, const std::string& file, const std::function<void(Description&&)>& take);

}  // namespace farsolve
