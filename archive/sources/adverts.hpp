#pragma once

#include "archive/sources/listing.hpp"

namespace farsolve {

/// An advert for each package of a folder's listing, by name and version, with a link that starts from the folder.
/// A package that is itself a folder gets an archive there. A bad package is a warning.
std::vector<Description> advertise(const std::string& folder, Listing listing, std::vector<std::string>& warnings);

}  // namespace farsolve
