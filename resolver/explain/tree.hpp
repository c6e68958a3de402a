#pragma once

#include "resolver/explain/link.hpp"

namespace farsolve {

/// Lays a proof out as chains from the request and from installed packages to the cause, and adds it to a picture.
std::vector<TreeLine> drawProof(const Slice& slice, const Core& core, Graph& graph);

}  // namespace farsolve
