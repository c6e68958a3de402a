#pragma once

#include "cli/session.hpp"

// Which project a command is about.
namespace farsolve::cli {

/// The project file that a command's one operand names, itself or by its folder. Empty without an operand.
std::string projectOperand(const Arguments& arguments);

/// The project file of the working folder. Empty if it has none, or several that rank alike.
std::string projectHere();

/// For a command without operands that the root has no answer to: the project of the working folder, which is then
/// named on standard error. Empty if there is none, or if the user has named the root.
std::string projectInPlaceOfRoot(Session& session);

}  // namespace farsolve::cli
