#pragma once

#include "archive/server/edition.hpp"
#include "archive/server/exchange.hpp"

// The catalogue. Every link is relative, and all text from packages is escaped.
namespace farsolve {

WebReply listPage(const Edition& edition, const WebRequest& request);
WebReply packagePage(const Edition& edition, const WebRequest& request, const std::string& baseUrl);
WebReply styleSheet();

}  // namespace farsolve
