#pragma once

#include <farsolve/workspace.hpp>

#include "cli/arguments.hpp"

namespace farsolve::cli {

/// The project file that a command's one operand names, itself or by its folder. Empty without an operand.
inline std::string projectOperand(const Arguments& arguments) {
  if (arguments.operands.empty()) return "";
  const std::string& operand = arguments.operands.front();
  std::error_code ignored;
  return std::filesystem::is_directory(operand, ignored) ? findProject(operand) : operand;
}

}  // namespace farsolve::cli
