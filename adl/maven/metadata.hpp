#pragma once

#include <string>
#include <string_view>
#include <vector>

// maven-metadata.xml and checksum files. A malformed one is an InputError.
namespace farsolve::maven {

inline constexpr std::string_view metadataName = "maven-metadata.xml";

/// The versions that an artifact's metadata lists, in any order.
std::vector<std::string> readVersions(std::string bytes, const std::string& file);

/// What the files of a snapshot have in place of its version, or nothing if they keep that.
std::string readSnapshotBuild(std::string bytes, const std::string& file, std::string_view version,
                              std::string_view classifier, std::string_view extension);

/// The checksum in the text of a `.sha1` or similar file, in lower case.
std::string readChecksum(std::string bytes);

}  // namespace farsolve::maven
