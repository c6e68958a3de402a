#pragma once

#include "resolver/model/package.hpp"

// An XP module is the folder of a `module.xp`, or a `.xar` with one. A root keeps a xar of either.
namespace farsolve {

inline constexpr std::string_view xarExtension = ".xar";

bool isModuleDescriptor(std::string_view file);

/// The archive of a module's folder. Its bytes depend on the names and contents of the files alone.
std::string packModule(const std::string& descriptor);

Description readModuleFolder(const std::string& descriptor);

/// Throws NoPackageError for a xar that is no module.
Description readModuleArchive(std::string_view bytes, const std::string& file);

/// Below the root, with its slash.
std::string moduleFolder(const Description& module);

}  // namespace farsolve
