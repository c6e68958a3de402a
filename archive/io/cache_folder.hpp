#pragma once

#include <filesystem>
#include <string_view>

namespace farsolve {

/// Where farsolve caches indexes, downloads and classes. Empty if the environment names no such place.
std::filesystem::path userCacheFolder();

/// Deletes the files with this suffix that have been neither read nor written for 30 days. If a `companion`
/// suffix is given, a file also stays while the one with that added to its name does.
void dropUnused(const std::filesystem::path& cache, std::string_view suffix, std::string_view companion = {});

/// Keeps a file from `dropUnused`, also where the file system records no reading.
void markUsed(const std::string& file);

/// The text with a checksum in front.
std::string sealed(std::string_view text);

/// The text that was sealed; empty if the bytes are damaged.
std::string_view unsealed(std::string_view bytes);

/// Writes a sealed file, and drops the unused files with the same extension beside it. Throws EnvironmentError.
void writeSealed(const std::filesystem::path& file, std::string_view text);

/// The text of such a file; empty if it is missing or damaged.
std::string readSealed(const std::filesystem::path& file);

}  // namespace farsolve
