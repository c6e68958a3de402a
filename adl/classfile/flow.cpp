#include "adl/classfile/flow.hpp"

#include "adl/classfile/names.hpp"

namespace farsolve::jvm {

bool isWorthChecking(Value value, Value target) {
  return !value.name.empty() && !target.name.empty() && value.dimensions == target.dimensions &&
         value.name != target.name && target.name != objectClass && value.name != objectClass &&
         !(value.name.starts_with("java/") && target.name.starts_with("java/"));
}

Value Flow::pop() {
  if (stack_.empty()) return {};
  const Value top = stack_.back();
  stack_.pop_back();
  return top;
}

void Flow::convert(Value value, Value target) {
  if (isWorthChecking(value, target)) conversions_.insert({value.name, target.name});
}

Value Flow::popAs(Value target) {
  const Value value = pop();
  convert(value, target);
  return value;
}

void Flow::store(std::size_t slot) {
  if (slot >= locals_.size()) locals_.resize(slot + 1);
  locals_[slot] = pop();
}

std::string_view Flow::popArguments(std::string_view descriptor) {
  arguments_.clear();
  const std::string_view result =
      forEachParameter(descriptor, [&](std::string_view type) { arguments_.push_back(valueOfType(type)); });
  for (auto argument = arguments_.rbegin(); argument != arguments_.rend(); ++argument) popAs(*argument);
  return result;
}

void Flow::jumpTo(const Frames::Frame& frame) {
  for (std::size_t slot = 0; slot < std::min(locals_.size(), frame.locals.size()); ++slot)
    convert(locals_[slot], frame.locals[slot]);
  for (std::size_t depth = 1; depth <= std::min(stack_.size(), frame.stack.size()); ++depth)
    convert(stack_[stack_.size() - depth], frame.stack[frame.stack.size() - depth]);
}

void Flow::enter(const Frames::Frame& frame) {
  locals_.assign(frame.locals.begin(), frame.locals.end());
  stack_.assign(frame.stack.begin(), frame.stack.end());
}

}  // namespace farsolve::jvm
