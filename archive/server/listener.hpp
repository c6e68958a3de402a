#pragma once

#include <functional>

#include "archive/server/exchange.hpp"

struct MHD_Daemon;

namespace farsolve {

/// Both functions are called from many threads. An exception closes the connection.
struct WebHandler {
  /// Sees a request before its body, and gives the most bytes that may have; nothing if it lacks the key for any.
  std::function<std::optional<std::uint64_t>(const WebRequest&)> admit;
  std::function<WebReply(const WebRequest&)> answer;
};

/// Speaks HTTP, through libmicrohttpd, which the first one loads. Throws EnvironmentError.
class WebListener {
 public:
  WebListener(const std::string& address, std::uint16_t port, WebHandler handler);

  [[nodiscard]] std::uint16_t port() const;

 private:
  WebHandler handler_;
  std::unique_ptr<MHD_Daemon, void (*)(MHD_Daemon*)> daemon_;
};

}  // namespace farsolve
