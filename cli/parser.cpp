#include "cli/parser.hpp"

#include <fmt/format.h>

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <farsolve/error.hpp>

namespace farsolve::cli {
namespace {

enum class Reach { upToFirstOperand, everything };

void declare(CLI::App& app, const Flag& flag) {
  const std::string names = flag.letter.empty() ? std::string(flag.name) : fmt::format("{},{}", flag.letter, flag.name);
  if (flag.valueName.empty()) {
    app.add_flag(names)->disable_flag_override();
    return;
  }
  // With extra arguments allowed, CLI11 swallows the operands and splits a value such as `[1,2]`.
  app.add_option(names)->take_all()->allow_extra_args(flag.valueName.ends_with("..."));
}

// Operands are taken from what CLI11 leaves over, because its own positionals split at commas too.
Arguments parse(std::span<const std::string> words, std::span<const Flag> flags, Reach reach) {
  CLI::App app;
  app.set_help_flag();
  app.allow_extras()->prefix_command(reach == Reach::upToFirstOperand);
  for (const Flag& flag : flags) declare(app, flag);
  try {
    app.parse(std::vector(words.rbegin(), words.rend()));
  } catch (const CLI::ParseError& error) {
    throw InputError(error.what());
  }
  Arguments arguments{.operands = app.remaining()};
  for (const Flag& flag : flags) {
    for (const std::string& value : app.get_option(std::string(flag.name))->results()) {
      if (value.empty()) throw InputError(fmt::format("{}: the value is missing", flag.name));
      arguments.settings.push_back({std::string(flag.name), flag.valueName.empty() ? "" : value});
    }
  }
  return arguments;
}

bool looksLikeFlag(const std::string& word) { return word.size() > 1 && word.front() == '-'; }

void checkOperands(const Subcommand& command, std::vector<std::string>& operands) {
  const auto refuse = [&](const std::string& complaint) {
    throw InputError(fmt::format("{0} {1}; see farsolve {0} --help", command.name, complaint));
  };
  const auto endOfFlags = std::ranges::find(operands, "--");
  const auto isFlag = [&](const std::string& word) {
    return command.operands.mayStartWithDash ? word.starts_with("--") : looksLikeFlag(word);
  };
  if (const auto flag = std::find_if(operands.begin(), endOfFlags, isFlag); flag != endOfFlags) {
    refuse("has no option " + *flag);
  }
  if (endOfFlags != operands.end()) operands.erase(endOfFlags);
  if (operands.size() < command.operands.least) refuse(fmt::format("needs {}", command.operands.usage));
  if (operands.size() > command.operands.most) {
    refuse(fmt::format("does not expect \"{}\"", operands[command.operands.most]));
  }
}

std::vector<Flag> withGlobalFlags(std::vector<Flag> flags) {
  flags.insert(flags.end(), globalFlags().begin(), globalFlags().end());
  return flags;
}

}  // namespace

// Two passes, so that only the flags of the one command that runs are ever declared.
Invocation parseCommandLine(std::span<const std::string> words, std::span<const Subcommand> commands) {
  Arguments before = parse(words, withGlobalFlags({{"--version"}}), Reach::upToFirstOperand);
  if (before.has("--version")) return {nullptr, std::move(before)};
  if (!before.operands.empty() && before.operands.front() == "help") {
    before.operands.erase(before.operands.begin());
    before.settings.push_back({"--help", ""});
  }
  if (before.operands.empty() || (before.has("--help") && looksLikeFlag(before.operands.front()))) {
    if (!before.has("--help")) throw InputError("a command is needed; see farsolve --help");
    return {nullptr, std::move(before)};
  }

  if (looksLikeFlag(before.operands.front())) {
    throw InputError(
        fmt::format("{} is not a global option; a command's own options stand after it", before.operands.front()));
  }
  const auto found = std::ranges::find(commands, before.operands.front(), &Subcommand::name);
  if (found == commands.end()) return {nullptr, std::move(before), true};
  const Subcommand& command = *found;
  Arguments arguments = parse(std::span(before.operands).subspan(1), withGlobalFlags(command.flags), Reach::everything);
  arguments.settings.insert(arguments.settings.begin(), before.settings.begin(), before.settings.end());
  if (arguments.has("--quiet") && arguments.has("--verbose")) throw InputError("-q and -v exclude each other");
  if (!arguments.has("--help")) checkOperands(command, arguments.operands);
  return {&command, std::move(arguments)};
}

}  // namespace farsolve::cli
