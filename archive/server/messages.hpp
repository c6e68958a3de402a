#pragma once

#include "archive/server/exchange.hpp"
#include "archive/server/keyring.hpp"
#include "archive/server/store.hpp"

namespace farsolve {

/// Answers one of sbaz's XML messages. Links in the answer start from `baseUrl`.
std::string answerMessage(const WebRequest& request, const std::string& baseUrl, Store& store, const Keyring& keyring);

}  // namespace farsolve
