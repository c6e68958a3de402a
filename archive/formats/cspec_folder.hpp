#pragma once

#include <string>
#include <string_view>
#include <vector>

// Which files make up the component that a cspec describes.
namespace farsolve {

inline constexpr std::string_view cspecArchiveExtension = ".cspec.zip";

bool isCspecArchiveName(std::string_view name);
bool isCspecName(std::string_view name);
bool isCspexName(std::string_view name);

/// `a/b.cspex` for `a/b.cspec`, and the reverse.
std::string counterpartOf(std::string_view file);

/// The folder of a file, with its slash; empty for a bare name.
std::string folderOf(std::string_view file);

/// The files beside and below a cspec, relative to its folder and sorted. Hidden entries, folders with a cspec of
/// their own, and what farsolve has installed there are left out. Throws InputError.
std::vector<std::string> componentFiles(const std::string& cspec);

}  // namespace farsolve
