#pragma once

#include <set>

#include "adl/classfile/class_info.hpp"

namespace farsolve::jvm {

/// A value of one class that the code uses as another.
struct Conversion {
  std::string_view from;
  std::string_view to;
  bool dispatches = false;

  auto operator<=>(const Conversion&) const = default;
};

/// Follows the classes of values along straight runs of code. It forgets what it cannot follow, so each conversion
/// that it notes is real, though it does not find them all. An empty name is a primitive or an unknown value.
class Flow {
 public:
  void enter(std::string_view owner, const Member& method);
  void push(std::string_view name = {}) { stack_.push_back(name); }
  std::string_view pop();
  void popAs(std::string_view name, bool dispatches = false);
  void load(std::size_t slot) { push(slot < locals_.size() ? locals_[slot] : std::string_view()); }
  void store(std::size_t slot);
  void duplicate() { push(stack_.empty() ? std::string_view() : stack_.back()); }

  /// Pops the arguments of a method, and returns the type of its result.
  std::string_view popArguments(std::string_view descriptor);
  void returnValue() { popAs(result_); }
  void forgetStack() { stack_.clear(); }

  /// The next instruction is reached only by jumps.
  void endRun();

  [[nodiscard]] const std::set<Conversion>& conversions() const { return conversions_; }

 private:
  std::vector<std::string_view> stack_;
  std::vector<std::string_view> locals_;
  std::vector<std::string_view> arguments_;  // scratch
  std::string_view result_;
  std::set<Conversion> conversions_;
};

}  // namespace farsolve::jvm
