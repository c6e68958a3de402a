#pragma once

#include <cstdint>
#include <vector>

namespace farsolve {

/// `node` should come after `earlier`. In a cycle the weakest precedences give way first.
struct Precedence {
  enum Strength : std::uint8_t { optional, loose, strong, conflict };
  std::uint32_t node;
  std::uint32_t earlier;
  Strength strength;
};

/// The nodes 0 to `count` - 1, in an order that depends only on the arguments. Chains may be of any length.
std::vector<std::uint32_t> orderNodes(std::uint32_t count, const std::vector<Precedence>& precedences);

}  // namespace farsolve
