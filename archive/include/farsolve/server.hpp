#pragma once

#include <farsolve/workspace.hpp>
#include <optional>

// A package server, and its clients.
namespace farsolve {

struct ServerOptions {
  std::filesystem::path folder{};  ///< made if it is missing; package files in it are published at the start
  std::string address = "127.0.0.1";
  std::uint16_t port = 0;   ///< 0 for any that is free
  std::string publicUrl{};  ///< where clients reach it, if that is behind a proxy
  std::filesystem::path signingKey{};
  WorkspaceOptions context{};  ///< sources and a platform that count in the audit, but are not served
  std::function<void(const std::string&)> log{};  ///< hears of each change and refusal
  std::uint64_t validSeconds = 0;  ///< how long a signed index is valid; it is signed anew halfway. 0 is for ever.
};

/// Serves from its own threads for as long as it lives.
class Server {
 public:
  explicit Server(const ServerOptions& options);
  ~Server();

  [[nodiscard]] std::string url() const;

  /// Empty unless it signs its index.
  [[nodiscard]] std::string publicKey() const;

 private:
  class Impl;
  std::unique_ptr<Impl> impl_;
};

/// A server and the keys to show it. For keys alone, `folder` may name the server's directory instead.
struct ServerAccess {
  std::string url{};
  std::vector<std::string> keys{};
  std::filesystem::path folder{};
};

/// Uploads package files or sbaz adverts, all or none. Returns why the server refuses, if it does.
std::optional<Problem> share(const ServerAccess& server, const std::vector<std::string>& files, bool dryRun = false);

std::optional<Problem> retract(const ServerAccess& server, const std::string& spec, bool dryRun = false);

struct ServerKey {
  std::string id;
  std::string description;
  std::string names;   ///< the regular expression of the names that it may change; empty for a key that manages keys
  std::string secret;  ///< known only when it is created
};

// These throw RefusalError without a key that manages keys.
ServerKey createKey(const ServerAccess& server, const std::string& description, const std::string& names);
std::vector<ServerKey> listKeys(const ServerAccess& server);
void revokeKey(const ServerAccess& server, const std::string& id);

}  // namespace farsolve
