#pragma once

#include <filesystem>
#include <functional>
#include <string>
#include <string_view>

#include "archive/formats/listener.hpp"
#include "resolver/model/package.hpp"

// The one door to all package formats. Malformed input is an InputError with file, line and cause.
namespace farsolve {

/// Whether a folder source takes a file of this name.
bool isPackageFileName(std::string_view name);

/// Reads every package in a file, whose format is detected, and checks all of it. The descriptions are not linked
/// yet, and their `source` is not set. Safe to call from several threads.
void readPackageFile(const std::filesystem::path& file, const std::function<void(Description&&)>& take,
                     const Listener& listener = {});

/// A file that holds one package alone, as a root keeps it.
struct PackageFile {
  std::string bytes;
  std::string digest;
  std::string extension;  ///< with its dot
};

/// Fetches or makes that file. Throws InputError if its bytes are no longer those that were described.
PackageFile packageFileOf(const Description& package);

/// Gives each of `package.files`, by its path below the root, with its checked bytes.
void unpack(const Description& package, const PackageFile& file,
            const std::function<void(const std::string& path, std::string_view bytes)>& take);

}  // namespace farsolve
