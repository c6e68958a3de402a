#pragma once

#include <optional>

#include "adl/p2/unit.hpp"

// The documents of a p2 repository. Malformed ones are an InputError with file and line.
namespace farsolve::p2 {

/// The two halves of a repository, by the stems of their file names.
inline constexpr std::string_view metadataStem = "content";
inline constexpr std::string_view artifactsStem = "artifacts";
inline constexpr std::string_view orderFileName = "p2.index";

/// Whether the root element is that of any kind of p2 repository.
bool isRepository(const XmlElement& root);

/// The locations of a composite's children, relative to its folder.
std::vector<std::string> childrenOf(const XmlElement& root);

/// The files that may hold one half, in the order in which to try them. `order` is the text of `p2.index`, or empty.
std::vector<std::string> fileNamesOf(std::string_view stem, std::string_view order);

struct Artifact {
  std::string location;  ///< a URL, or a path relative to its repository's folder
  TextMap checksums;     ///< by the name of the hash, such as `sha256`
  std::uint32_t size = 0;
};

/// The bundles of an artifact repository that are plain jars.
std::map<ArtifactKey, Artifact> readArtifacts(const XmlElement& root, const std::string& file);

}  // namespace farsolve::p2
