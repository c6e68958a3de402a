#pragma once

#include "archive/server/exchange.hpp"
#include "archive/server/keyring.hpp"
#include "archive/server/store.hpp"

namespace farsolve {

/// What a server says to each request. Safe to call from several threads.
class Routes {
 public:
  explicit Routes(const ServerOptions& options) : options_(options), store_(options), keyring_(options.folder) {}

  [[nodiscard]] std::optional<std::uint64_t> admit(const WebRequest& request) const;
  WebReply answer(const WebRequest& request);

 private:
  WebReply route(const WebRequest& request);
  [[nodiscard]] WebReply read(const WebRequest& request) const;
  WebReply upload(const WebRequest& request, const Rights& rights);
  WebReply withdraw(const WebRequest& request, const Rights& rights);
  [[nodiscard]] std::string baseUrlOf(const WebRequest& request) const;
  void log(const std::string& line) const;

  ServerOptions options_;
  Store store_;
  Keyring keyring_;
};

}  // namespace farsolve
