#pragma once

#include <filesystem>

#include "adl/classfile/class_info.hpp"

namespace farsolve {

/// The classes of a jar or `.far` as Java `release` would see them: from its stored signatures if those are current.
jvm::Harvest harvestArchive(std::string_view bytes, const std::string& file, unsigned release);

/// The archive with current signatures in it or, given the folder of an `index`, with their checksums; the files are
/// then written below that folder.
std::string stampArchive(std::string_view bytes, const std::string& file, unsigned release,
                         const std::filesystem::path& index = {});

/// Also sorts the classes, as a harvest must have them.
void keepFirstOfEachName(jvm::Harvest& harvest);

}  // namespace farsolve
