#pragma once

#include <filesystem>
#include <string>

namespace farsolve {

/// The bytes themselves, or what they hold if they are gzip or xz. Damage is an InputError that names `file`.
std::string decompressed(std::string bytes, const std::string& file);

/// Reads a file that may be compressed with gzip or xz.
std::string readMaybeCompressed(const std::filesystem::path& file);

}  // namespace farsolve
