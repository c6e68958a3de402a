#include <fmt/format.h>

#include "packaging/describe.hpp"
#include "resolver/model/text.hpp"

namespace farsolve::cli {
namespace {

/// The lower-case words of a usage such as `add NAME | list` or `[NAME=]lib|repository`.
std::string choicesIn(std::string_view usage) {
  std::vector<std::string_view> words;
  for (std::string_view choice : split(usage, '|')) {
    choice = trimmed(choice.starts_with('[') ? choice.substr(choice.find(']') + 1) : choice);
    const std::string_view word = takeUntil(choice, ' ');
    if (!word.empty() && std::ranges::all_of(word, [](char c) { return c >= 'a' && c <= 'z'; })) words.push_back(word);
  }
  return fmt::to_string(fmt::join(words, " "));
}

std::string namesOf(std::span<const Flag> flags) {
  std::string names;
  for (const Flag& flag : flags) names.append(" ").append(flag.name);
  return names;
}

std::string valueCases(std::span<const Flag> flags, std::string_view command) {
  std::string cases;
  for (const Flag& flag : flags) {
    if (!flag.valueName.empty())
      cases += fmt::format("    {}:{}) words='{}' ;;\n", command, flag.name, choicesIn(flag.valueName));
  }
  return cases;
}

std::string valuedGlobals() {
  std::vector<std::string_view> names;
  for (const Flag& flag : globalFlags()) {
    if (!flag.valueName.empty()) names.push_back(flag.name);
  }
  return fmt::to_string(fmt::join(names, " | "));
}

/// Safe inside single quotes and the brackets of `_arguments`.
std::string plain(std::string_view text) {
  std::string result(text);
  std::erase_if(result, [](char c) { return contains(std::string_view("'[]:$\\"), c); });
  return result;
}

std::string zshFlags(std::span<const Flag> flags) {
  std::string specs;
  for (const Flag& flag : flags) {
    const std::string choices = choicesIn(flag.valueName);
    const std::string value = flag.valueName.empty() ? ""
                                                     : fmt::format(":{}:{}", plain(flag.valueName),
                                                                   choices.empty() ? "_files" : "(" + choices + ")");
    specs += fmt::format(" '*{}[{}]{}'", flag.name, plain(flag.help), value);
  }
  return specs;
}

}  // namespace

std::string bashCompletion(std::span<const Subcommand> commands) {
  std::string names;
  std::string values = valueCases(globalFlags(), "*");
  std::string rest;
  for (const Subcommand& command : commands) {
    names.append(" ").append(command.name);
    values += valueCases(command.flags, command.name);
    rest += fmt::format("        {}) flags='{}' words='{}' ;;\n", command.name, namesOf(command.flags),
                        choicesIn(command.operands.usage));
  }
  return fmt::format(R"(# Bash completion for farsolve. Where it offers nothing, file names are offered.
_farsolve() {{
  local at command='' flags='' words='' current=${{COMP_WORDS[COMP_CWORD]}}
  for ((at = 1; at < COMP_CWORD; at++)); do
    case ${{COMP_WORDS[at]}} in
      {}) ((at++)) ;;
      -*) ;;
      *) command=${{COMP_WORDS[at]}} && break ;;
    esac
  done
  case $command:${{COMP_WORDS[COMP_CWORD - 1]}} in
{}    *)
      case $command in
        '') words='{}' ;;
{}      esac
      if [[ $current == -* ]]; then words="$flags{}"; elif ((COMP_CWORD > at + 1)); then words=''; fi
      ;;
  esac
  mapfile -t COMPREPLY < <(compgen -W "$words" -- "$current")
}}
complete -o default -F _farsolve farsolve
)",
                     valuedGlobals(), values, names, rest, namesOf(globalFlags()));
}

std::string zshCompletion(std::span<const Subcommand> commands) {
  std::string names;
  std::string cases;
  for (const Subcommand& command : commands) {
    const std::string choices = choicesIn(command.operands.usage);
    names += fmt::format("  '{}:{}'\n", command.name, plain(command.summary));
    cases += fmt::format("  {}) _arguments $global{}{} '*:file:_files' ;;\n", command.name, zshFlags(command.flags),
                         choices.empty() ? "" : " '1:action:(" + choices + ")'");
  }
  return fmt::format(R"(#compdef farsolve
local state line curcontext=$curcontext
local -a global=({})
local -a names=(
{})
_arguments -C $global '1:command:->command' '*::argument:->rest' && return
[[ $state == command ]] && {{ _describe command names; return }}
case $words[1] in
{}esac
)",
                     zshFlags(globalFlags()), names, cases);
}

}  // namespace farsolve::cli
