#pragma once

#include <archive.h>

#include <functional>
#include <memory>
#include <string>

namespace farsolve {

/// Owns a reader or a writer.
using ArchiveHandle = std::unique_ptr<archive, int (*)(archive*)>;

/// What libarchive says went wrong last.
std::string lastFailure(archive* handle);

/// The rest of the current entry. Damage is an InputError that has no place yet.
/// `check` hears of each size that they are about to reach.
std::string readEntryData(archive* reader, const std::function<void(std::uint64_t)>& check);

}  // namespace farsolve
