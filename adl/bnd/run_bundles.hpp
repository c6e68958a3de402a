#pragma once

#include <farsolve/run_bundles.hpp>
#include <span>

#include "adl/bnd/instructions.hpp"

// The `-runbundles` of a `.bndrun`.
namespace farsolve::bnd {

struct Bundle {
  std::string name;
  std::string version;

  bool operator==(const Bundle&) const = default;
};

/// An entry of the file that admits one of the bundles is kept, with its place in the order and its attributes.
RunBundles listBundles(const Instructions& instructions, std::span<const Bundle> bundles);

/// The bytes of `file` with this instruction. Throws InputError if it would have no effect there.
std::string withBundles(const Instructions& instructions, const std::string& file, std::string_view bytes,
                        const RunBundles& list);

}  // namespace farsolve::bnd
