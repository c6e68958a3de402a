#pragma once

#include <optional>

#include "adl/classfile/class_info.hpp"

// A class index as the bytes of a cache file: a checksum, every text once, then the records.
namespace farsolve {

/// Raise it whenever the fields of a class index, or what the reader finds, change.
inline constexpr std::uint64_t classCacheVersion = 2;

std::string encodeClassIndex(const jvm::ClassIndex& classIndex);

/// Nothing if the bytes are damaged or of another version.
std::optional<jvm::ClassIndex> decodeClassIndex(std::string_view bytes);

}  // namespace farsolve
