#include "cli/project_choice.hpp"

namespace farsolve::cli {

std::string projectOperand(const Arguments& arguments) {
  if (arguments.operands.empty()) return "";
  const std::string& operand = arguments.operands.front();
  std::error_code ignored;
  return std::filesystem::is_directory(operand, ignored) ? findProject(operand) : operand;
}

std::string projectHere() try { return findProject(); } catch (const InputError&) {
  return "";
}

std::string projectInPlaceOfRoot(Session& session) {
  std::string project = session.namesRoot() ? "" : projectHere();
  if (!project.empty()) session.console().inform("taking the project " + project);
  return project;
}

}  // namespace farsolve::cli
