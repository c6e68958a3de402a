#pragma once

#include <farsolve/source.hpp>

namespace farsolve {

/// Throws an InputError at `location` unless the source's key has signed the index in `file`, and it is no older than
/// any that this root has accepted. The root, if it exists, then remembers it.
void acceptSignedIndex(const Source& source, const std::string& file, const std::string& location,
                       const std::string& root);

}  // namespace farsolve
