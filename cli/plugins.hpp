#pragma once

#include <map>

#include "cli/session.hpp"
#include "cli/subcommand.hpp"

namespace farsolve::cli {

/// The programs `farsolve-NAME`, by that name: on the PATH, then in `bin/` of a root that was named or is trusted.
std::map<std::string, std::string> findPlugins(Session& session);

/// Becomes the plug-in that the first word names. Throws InputError if there is none.
[[noreturn]] void runPlugin(Session& session, const Arguments& arguments, std::span<const Subcommand> commands);

/// The roots whose plug-ins run without the root being named.
std::vector<std::string> trustedRoots();
void saveTrustedRoots(const std::vector<std::string>& roots);

/// How the list of trusted roots spells one.
std::string identityOf(const std::filesystem::path& root);

}  // namespace farsolve::cli
