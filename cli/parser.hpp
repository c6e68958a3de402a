#pragma once

#include <span>
#include <string>

#include "cli/subcommand.hpp"

namespace farsolve::cli {

struct Invocation {
  const Subcommand* command = nullptr;  ///< none if only `--help` or `--version` is wanted
  Arguments arguments;
  bool isPlugin = false;  ///< then the operands are its name and all that follows
};

/// Reads the words after the program's name. Throws InputError for wrong usage.
Invocation parseCommandLine(std::span<const std::string> words, std::span<const Subcommand> commands);

}  // namespace farsolve::cli
