#include <fmt/format.h>

#include <farsolve/server.hpp>

#include "archive/server/listener.hpp"
#include "archive/server/routes.hpp"
#include "archive/sources/signing.hpp"
#include "resolver/model/text.hpp"

namespace farsolve {

class Server::Impl {
 public:
  explicit Impl(const ServerOptions& options)
      : publicKey(options.signingKey.empty() ? "" : ensureSigningKey(options.signingKey)),
        host(contains(options.address, ':') ? "[" + options.address + "]" : options.address),
        routes(options),
        listener(options.address, options.port,
                 {[this](const WebRequest& request) { return routes.admit(request); },
                  [this](const WebRequest& request) { return routes.answer(request); }}) {}

  std::string publicKey;
  std::string host;
  Routes routes;
  WebListener listener;
};

Server::Server(const ServerOptions& options) : impl_(std::make_unique<Impl>(options)) {}
Server::~Server() = default;

std::string Server::url() const { return fmt::format("http://{}:{}/", impl_->host, impl_->listener.port()); }
std::string Server::publicKey() const { return impl_->publicKey; }

}  // namespace farsolve
