#include "cli/commands/commands.hpp"
#include "cli/plugins.hpp"
#include "resolver/model/text.hpp"

namespace farsolve::cli {
namespace {

Status trust(Session& session, const Arguments& arguments) {
  const std::string root = identityOf(session.options().root);
  const bool revokes = arguments.has("--revoke");
  std::vector<std::string> roots = trustedRoots();
  revokes ? void(std::erase(roots, root)) : appendOnce(roots, root);
  saveTrustedRoots(roots);
  return session.answer(
      Status::yes,
      [&](Text& text) {
        text.line("The plug-ins of " + root + (revokes ? " run only when it is named." : " run wherever it is found."));
      },
      [&](Json& json) { json.strings("trusted", roots); });
}

}  // namespace

Subcommand trustCommand() {
  return {.name = "trust",
          .summary = "Let the root's plug-in commands run without naming the root",
          .example = "--root /srv/shop",
          .flags = {{"--revoke", "", "Take that back"}},
          .run = trust};
}

}  // namespace farsolve::cli
