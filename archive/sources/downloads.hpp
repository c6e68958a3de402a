#pragma once

#include "archive/net/fetcher.hpp"
#include "resolver/model/package.hpp"

namespace farsolve {

/// Whether a package, or a file that it links to, is remote.
bool needsDownload(const Description& package);

/// Describes a remote package by a local file that has its bytes. Throws InputError if that is another package.
Description readCopy(const Description& advert, const std::string& copy);

/// Fetches these packages, checks each against what its source said of it, and describes each as its local copy does,
/// with its digest and files, in the same source. Nothing that `packageFileOf` does with one then needs the network.
std::vector<Description> downloadPackages(std::vector<Description> packages, const Fetcher& fetcher);

}  // namespace farsolve
