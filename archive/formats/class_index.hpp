#pragma once

#include <filesystem>

#include "adl/classfile/signatures.hpp"
#include "archive/formats/content.hpp"

namespace farsolve {

inline constexpr std::string_view classSuffix = ".class";

/// Picks the entries of a multi-release jar where no JDK does.
inline constexpr unsigned usualJavaRelease = 17;

/// The classes of a jar or `.far` as Java `release` would see them.
jvm::ClassIndex indexClasses(std::string_view bytes, const std::string& file, unsigned release);

/// The same for the files of a folder, which `scan` gives.
using FileScan = std::function<void(const ContentTaker&)>;
jvm::ClassIndex indexClasses(const FileScan& scan, const std::string& folder, unsigned release);

/// The classes of an archive from its stored signatures, if those are current.
jvm::ClassIndex indexSignatures(std::string_view bytes, const std::string& file, unsigned release);

/// Whether it has stored signatures or their checksums, current or not.
bool isStamped(std::string_view bytes, const std::string& file);

jvm::Signatures signaturesOf(std::string_view bytes, const std::string& file, unsigned release);

/// Writes one file of signatures below the folder of an index, named by its digest. Returns its path.
std::filesystem::path keepSignatureFile(const std::filesystem::path& index, std::string_view text);

/// The archive with current signatures in it or, given the folder of an `index`, with their checksums; the files are
/// then written below that folder.
std::string stampArchive(std::string_view bytes, const std::string& file, unsigned release,
                         const std::filesystem::path& index = {});

/// Adds those of a jar inside the archive, out of order.
void addClasses(jvm::ClassIndex& classIndex, const jvm::ClassIndex& more);

/// Sorts the classes by name, as a class index must have them, and drops all but the first of each name.
void keepFirstOfEachName(jvm::ClassIndex& classIndex);

}  // namespace farsolve
