#pragma once

#include <farsolve/source.hpp>

#include "archive/net/fetcher.hpp"
#include "archive/sources/listing.hpp"

namespace farsolve {

/// Fetches the file that a source's URL names, or else the index of the folder that it names; nothing if that has none.
/// An unchanged source costs one request.
std::optional<Listing> listRemote(const Source& source, Freshness freshness, const Fetcher& fetcher,
                                  const std::string& root);

}  // namespace farsolve
