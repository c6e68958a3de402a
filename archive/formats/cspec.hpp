#pragma once

#include <string>
#include <string_view>

#include "resolver/model/package.hpp"

// A Buckminster component is the folder of its cspec, or the one archive that a root makes of that folder.
namespace farsolve {

inline constexpr std::string_view cspecArchiveExtension = ".cspec.zip";

bool isCspecName(std::string_view name);
bool isCspexName(std::string_view name);

/// `a/b.cspex` for `a/b.cspec`, and the reverse.
std::string counterpartOf(std::string_view file);

bool looksLikeCspecArchive(std::string_view bytes);

/// The archive of a cspec's folder. Its bytes depend on the names and contents of the files alone.
std::string packCspec(const std::string& cspec);

/// Reads the folder of a `.cspec`, or of the one beside a `.cspex`. Throws InputError.
Description readCspecFolder(const std::string& file);

Description readCspecArchive(std::string_view bytes, const std::string& file);

/// Where an entry of the package's archive goes below the root.
std::string cspecPath(const Description& package, std::string_view entry);

}  // namespace farsolve
