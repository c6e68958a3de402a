#pragma once

#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <span>
#include <string_view>
#include <vector>

#include "cli/arguments.hpp"
#include "cli/status.hpp"

// Commands are described as data, from which both the parser and the help are made.
namespace farsolve::cli {

class Session;

struct Flag {
  std::string_view name;       ///< with its two dashes
  std::string_view valueName;  ///< empty for a switch; if it ends in `...`, the flag takes all the words that follow
  std::string_view help;
  std::string_view letter;  ///< the short form, with its dash
};

inline constexpr std::size_t unlimited = SIZE_MAX;

struct Operands {
  std::string_view usage;
  std::size_t least = 0;
  std::size_t most = 0;
  bool mayStartWithDash = false;  ///< with one dash, as criteria do
};

struct Subcommand {
  std::string_view name;
  std::string_view summary;
  std::string_view example;  ///< what follows the command's name
  Operands operands;
  std::vector<Flag> flags;
  Status (*run)(Session&, const Arguments&) = nullptr;
  std::string_view topic;  ///< its heading in the help
};

/// What the first operand of a command such as `repo` chooses.
struct Verb {
  std::string_view name;
  std::string_view operands;  ///< the words that must follow; those in brackets may be left out
  Status (*run)(Session&, const Arguments&);
};

Status runVerb(std::string_view command, std::initializer_list<Verb> verbs, Session& session,
               const Arguments& arguments);

/// A command's own flags, followed by those of tables that the resolver keeps.
std::vector<Flag> flagsWith(std::vector<Flag> own, std::initializer_list<std::span<const Option>> tables);

/// The flags that may stand before or after any command.
std::span<const Flag> globalFlags();

}  // namespace farsolve::cli
