#pragma once

#include "adl/p2/repository.hpp"
#include "archive/formats/package_file.hpp"

namespace farsolve {

inline constexpr std::string_view unitExtension = ".p2unit";

/// Whether a file of this name is `p2.index`, or a jar that holds p2's metadata.
bool isP2FileName(std::string_view name);

/// The file from which to read a local folder as a p2 repository; empty if it is none.
std::string p2FileIn(const std::string& folder);

/// Reads the repository that such a file belongs to.
void readP2File(std::string bytes, const std::string& file, const PackageTaker& take, const Listener& listener);

/// Reads a metadata repository, with its children and the artifact repositories beside them. A bundle whose jar is a
/// local file is described by its manifest, which knows `uses`.
void readP2Repository(const XmlElement& root, const std::string& file, const PackageTaker& take,
                      const Listener& listener);

/// Checks the jar that was downloaded for a unit against its checksums, and gives its bundle what only the unit says.
/// Does nothing if `advert` is from no p2 repository. Throws InputError.
void completeFromUnit(Description& bundle, std::string_view bytes, const Description& advert);

}  // namespace farsolve
