#pragma once

#include "cli/session.hpp"

// Which project a command is about.
namespace farsolve::cli {

/// The project file that a command's one operand names, itself or by its folder. Empty without an operand.
std::string projectOperand(const Arguments& arguments);

/// The project file of the working folder. Empty if it has none, or only several `.bndrun` files.
std::string projectHere();

/// The same, for a command to fall back on where the root is empty or lacks sources. It says so on standard error.
/// Empty if the user has named the root.
std::string projectInPlaceOfRoot(Session& session);

}  // namespace farsolve::cli
