#include "adl/classfile/flow.hpp"

#include "adl/classfile/names.hpp"

namespace farsolve::jvm {
namespace {

/// Calls `visit` with the type of each parameter, and returns that of the result.
template <class Visit>
std::string_view forEachParameter(std::string_view descriptor, Visit visit) {
  takeType(descriptor);
  while (!descriptor.empty() && descriptor.front() != ')') visit(takeType(descriptor));
  takeType(descriptor);
  return descriptor;
}

}  // namespace

void Flow::enter(std::string_view owner, const Member& method) {
  endRun();
  if (!method.has(isStatic)) locals_.push_back(owner);
  result_ = classOfType(forEachParameter(method.descriptor, [&](std::string_view type) {
    locals_.push_back(classOfType(type));
    if (type == "J" || type == "D") locals_.emplace_back();
  }));
}

std::string_view Flow::pop() {
  if (stack_.empty()) return {};
  const std::string_view top = stack_.back();
  stack_.pop_back();
  return top;
}

void Flow::popAs(std::string_view name, bool dispatches) {
  const std::string_view value = pop();
  if (value.empty() || name.empty() || value == name || name == objectClass || value == objectClass) return;
  if (value.starts_with('[') || name.starts_with('[') || (value.starts_with("java/") && name.starts_with("java/")))
    return;
  conversions_.insert({value, name, dispatches});
}

void Flow::store(std::size_t slot) {
  if (slot >= locals_.size()) locals_.resize(slot + 1);
  locals_[slot] = pop();
}

std::string_view Flow::popArguments(std::string_view descriptor) {
  arguments_.clear();
  const std::string_view result =
      forEachParameter(descriptor, [&](std::string_view type) { arguments_.push_back(classOfType(type)); });
  for (auto argument = arguments_.rbegin(); argument != arguments_.rend(); ++argument) popAs(*argument);
  return result;
}

void Flow::endRun() {
  stack_.clear();
  locals_.clear();
}

}  // namespace farsolve::jvm
