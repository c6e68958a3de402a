#include "cli/help.hpp"

#include <fmt/format.h>

#include <utility>

namespace farsolve::cli {
namespace {

void addSection(Text& text, std::string_view title, const std::vector<Row>& rows) {
  if (rows.empty()) return;
  text.line().line(title, Ink::bold);
  text.table(rows);
}

std::vector<Row> rowsOf(std::span<const Flag> flags) {
  std::vector<Row> rows;
  for (const Flag& flag : flags) {
    std::string usage = flag.letter.empty() ? std::string(flag.name) : fmt::format("{}, {}", flag.letter, flag.name);
    if (!flag.valueName.empty()) usage.append(" ").append(flag.valueName);
    rows.push_back({{usage}, {std::string(flag.help)}});
  }
  return rows;
}

}  // namespace

void addOverview(Text& text, std::span<const Subcommand> commands, const std::map<std::string, std::string>& plugins) {
  text.line("farsolve resolves dependencies and installs packages.").line();
  text.add("Usage: ", Ink::bold).line("farsolve [OPTIONS] COMMAND ...");
  std::vector<Row> rows;
  for (const Subcommand& command : commands) {
    rows.push_back({{fmt::format("{:<10}", command.name)}, {std::string(command.summary)}});
    if (&command != &commands.back() && (&command + 1)->topic == command.topic) continue;
    addSection(text, fmt::format("{}:", command.topic), std::exchange(rows, {}));
  }
  for (const auto& [name, program] : plugins) rows.push_back({{fmt::format("{:<10}", name)}, {program, Ink::faint}});
  addSection(text, "Plug-ins:", rows);
  rows = rowsOf(globalFlags());
  rows.push_back({{"--version"}, {"Show the version"}});
  addSection(text, "Options:", rows);
  text.line().line(
      "A SPEC is name, name-1.0, name@RANGE, itf:SIGNATURE[@RANGE], export:PACKAGE[@RANGE], a package file or a "
      "project.");
  text.line("The name of a Maven artifact is group:artifact.");
  text.line("Exit codes: 0 yes, 1 no, 2 wrong usage or bad input, 3 the environment failed or time ran out.");
  text.line("farsolve COMMAND --help shows a command's options and an example.");
}

void addHelp(Text& text, const Subcommand& command) {
  const auto spaced = [](std::string_view words) { return words.empty() ? "" : fmt::format(" {}", words); };
  text.add(command.summary).line(".").line();
  text.add("Usage: ", Ink::bold)
      .line(fmt::format("farsolve {}{} [OPTIONS]", command.name, spaced(command.operands.usage)));
  addSection(text, "Example:", {{{fmt::format("farsolve {}{}", command.name, spaced(command.example))}}});
  addSection(text, "Options:", rowsOf(command.flags));
  addSection(text, "Global options:", rowsOf(globalFlags()));
}

}  // namespace farsolve::cli
