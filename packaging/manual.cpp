#include <fmt/format.h>

#include <utility>

#include "packaging/describe.hpp"
#include "resolver/model/text.hpp"

namespace farsolve::cli {
namespace {

constexpr std::string_view head = R"(.TH FARSOLVE 1 "" "farsolve )" FARSOLVE_VERSION R"("
.nh
.ad l
.SH NAME
farsolve \- resolve dependencies and install packages
.SH SYNOPSIS
\fBfarsolve\fP [\fIOPTIONS\fP] \fICOMMAND\fP ...
.SH DESCRIPTION
farsolve installs packages from \fIsources\fP into a managed directory, the \fIroot\fP.
Each change is one transaction. When a package cannot be installed, it says why.
.PP
A \fISPEC\fP is \fBname\fP, \fBname\-1.0\fP, \fBname/1.0\fP, \fBname@RANGE\fP, \fBitf:SIGNATURE\fP, \fBexport:PACKAGE\fP
or a package file. The name of a Maven artifact is \fBgroup:artifact\fP.
.SH OPTIONS
These may stand before or after any command.
)";

constexpr std::string_view tail = R"(.SH EXIT STATUS
0 for done or yes, 1 for no, 2 for wrong usage or bad input, 3 if the environment failed or time ran out.
.SH ENVIRONMENT
.TP
.B FARSOLVE_ROOT, FARSOLVE_REPOS, FARSOLVE_SYSTEM, FARSOLVE_PLATFORM, FARSOLVE_OFFLINE
Stand in for the options of those names; lists have one value a line.
.TP
.B FARSOLVE_KEY
The key for a server.
.TP
.B FARSOLVE_MAX_*
Change the limits on input.
.TP
.B XDG_CACHE_HOME, XDG_CONFIG_HOME
Hold the folders \fIfarsolve\fP of indexes and downloads, and of keys and trusted roots.
.SH SEE ALSO
The manual, in \fIshare/doc/farsolve\fP.
)";

std::string roff(std::string_view text) {
  std::string escaped;
  for (const char c : text) escaped += c == '\\' ? "\\e" : c == '-' ? "\\-" : c == '\'' ? "\\(aq" : std::string(1, c);
  return escaped;
}

std::string entryOf(const Flag& flag) {
  return fmt::format(".TP\n\\fB{}{}{}\\fP \\fI{}\\fP\n{}.\n", roff(flag.letter), flag.letter.empty() ? "" : ", ",
                     roff(flag.name), roff(flag.valueName), roff(flag.help));
}

bool takesPolicy(const Subcommand& command) {
  return std::ranges::all_of(policyOptions(), [&](const Option& option) {
    return std::ranges::count(command.flags, option.flag, &Flag::name) != 0;
  });
}

}  // namespace

std::string manPage(std::span<const Subcommand> commands) {
  std::string page(head);
  for (const Flag& flag : globalFlags()) page += entryOf(flag);
  std::string_view topic;
  for (const Subcommand& command : commands) {
    if (std::exchange(topic, command.topic) != command.topic)
      page += fmt::format(".SH \"COMMANDS: {}\"\n", roff(topic));
    page += fmt::format(".SS {} {}\n{}.{}\n.PP\n.RS\n.B farsolve {} {}\n.RE\n", roff(command.name),
                        roff(command.operands.usage), roff(command.summary),
                        takesPolicy(command) ? " It takes the policy options." : "", roff(command.name),
                        roff(command.example));
    for (const Flag& flag : command.flags) {
      if (!takesPolicy(command) || std::ranges::count(policyOptions(), flag.name, &Option::flag) == 0)
        page += entryOf(flag);
    }
  }
  page += ".SH POLICY OPTIONS\n";
  for (const Flag& flag : flagsWith({}, {policyOptions()})) page += entryOf(flag);
  return page.append(tail);
}

}  // namespace farsolve::cli
