#pragma once

#include "archive/server/exchange.hpp"
#include "archive/server/keyring.hpp"
#include "archive/server/store.hpp"

// The server's Maven repository. `path` is below it. A version is published when its POM arrives, which Maven sends
// after its jar. Metadata and checksums are the server's own, whatever a client sends for them.
namespace farsolve {

WebReply getMavenFile(const Store& store, const std::string& path);
WebReply putMavenFile(Store& store, const std::string& path, const std::string& bytes, const Rights& rights);

}  // namespace farsolve
