#pragma once

#include <string>
#include <string_view>

namespace farsolve {

/// Text as it may stand in an element or a quoted attribute of XML or HTML. What XML forbids becomes U+FFFD.
std::string escapeMarkup(std::string_view text);

}  // namespace farsolve
