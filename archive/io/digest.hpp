#pragma once

#include <string>
#include <string_view>

namespace farsolve {

/// SHA-256, in lower-case hex.
std::string digestOf(std::string_view bytes);

}  // namespace farsolve
