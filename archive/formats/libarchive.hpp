#pragma once

#include <archive.h>

#include <memory>
#include <string>

namespace farsolve {

/// Owns a reader or a writer.
using ArchiveHandle = std::unique_ptr<archive, int (*)(archive*)>;

/// What libarchive says went wrong last.
std::string lastFailure(archive* handle);

/// The rest of the current entry. Damage, or more than a gibibyte, is an InputError that has no place yet.
std::string readEntryData(archive* reader);

}  // namespace farsolve
