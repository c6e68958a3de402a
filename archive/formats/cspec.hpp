#pragma once

#include <string>
#include <string_view>

#include "archive/formats/package_folder.hpp"
#include "resolver/model/package.hpp"

// A Buckminster component is the folder of its descriptor, or the one archive that a root makes of that folder. The
// descriptor is a cspec, or else a `feature.xml` or a bundle's manifest.
namespace farsolve {

inline constexpr std::string_view cspecArchiveExtension = ".cspec.zip";

bool isCspecName(std::string_view name);
bool isCspexName(std::string_view name);

bool isComponentDescriptor(std::string_view file);

/// The descriptor of a folder, given with its slash, that is a component without a cspec; else nothing.
std::string generatingDescriptorIn(const std::string& folder);

/// The descriptor that a `.cspex` extends, or nothing.
std::string extendedBy(const std::string& cspex);

/// The folder of a descriptor's component, and what marks the folders below it that are not part of it.
std::pair<std::string, DescriptorTest> extentOf(std::string_view descriptor);

bool looksLikeCspecArchive(std::string_view bytes);

/// The archive of a cspec's folder. Its bytes depend on the names and contents of the files alone.
std::string packCspec(const std::string& cspec);

/// Reads the folder of a descriptor or of a `.cspex`. Throws InputError, or NoPackageError if a manifest is no
/// bundle's, or a `feature.xml` not Eclipse's.
Description readCspecFolder(const std::string& file);

Description readCspecArchive(std::string_view bytes, const std::string& file);

/// Where an entry of the package's archive goes below the root.
std::string cspecPath(const Description& package, std::string_view entry);

}  // namespace farsolve
