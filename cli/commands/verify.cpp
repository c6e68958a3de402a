
#include "cli/commands/commands.hpp"
#include "cli/session.hpp"

namespace farsolve::cli {
namespace {

Status verify(Session& session, const Arguments& /*arguments*/) {
  const std::vector<std::string> faults = session.open().verify();
  const auto addText = [&](Text& text) {
    for (const std::string& fault : faults) text.line(fault);
    text.line(faults.empty() ? "The root is self-contained, and every file is as installed."
                             : "Found " + counted(faults.size(), "fault") + ".",
              Ink::bold);
  };
  return session.answer(faults.empty() ? Status::yes : Status::no, addText,
                        [&](Json& json) { json.strings("faults", faults); });
}

}  // namespace

Subcommand verifyCommand() {
  return {.name = "verify",
          .summary = "Check that the root is self-contained and every file is as installed",
          .example = "--root /srv/shop",
          .run = verify};
}

}  // namespace farsolve::cli
