#pragma once

#include "archive/server/exchange.hpp"
#include "archive/server/served_index.hpp"

// The catalogue. Every link is relative, and all text from packages is escaped.
namespace farsolve {

WebReply listPage(const ServedIndex& servedIndex, const WebRequest& request);
WebReply packagePage(const ServedIndex& servedIndex, const WebRequest& request, const std::string& baseUrl,
                     const std::filesystem::path& home);
WebReply styleSheet();

}  // namespace farsolve
