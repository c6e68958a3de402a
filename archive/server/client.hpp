#pragma once

#include <farsolve/server.hpp>

#include "archive/net/http.hpp"

namespace farsolve {

/// Sends a request that changes something, with these keys, and returns why the server refuses, if it does.
/// What it takes for bad input is an InputError, and any other failure an EnvironmentError.
std::optional<Problem> sendChange(HttpClient& client, HttpRequest request, const std::vector<std::string>& keys);

}  // namespace farsolve
