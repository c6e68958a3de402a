#pragma once

#include <set>

#include "adl/classfile/frames.hpp"

namespace farsolve::jvm {

/// A value of one class that the code uses as another; for arrays, the classes of their elements.
using Conversion = std::pair<std::string_view, std::string_view>;

/// Follows the classes of values from one frame to the next. It forgets what it cannot follow, so each conversion that
/// it notes is one that the verifier checks, though it does not find them all.
class Flow {
 public:
  void push(Value value = {}) { stack_.push_back(value); }
  Value pop();

  /// Returns the value.
  Value popAs(Value target);
  void load(std::size_t slot) { push(slot < locals_.size() ? locals_[slot] : Value()); }
  void store(std::size_t slot);
  void duplicate() { push(stack_.empty() ? Value() : stack_.back()); }

  /// Pops the arguments of a method, and returns the type of its result.
  std::string_view popArguments(std::string_view descriptor);
  void forgetStack() { stack_.clear(); }

  /// What is known now must fit the frame.
  void jumpTo(const Frames::Frame& frame);
  void enter(const Frames::Frame& frame);

  /// The next instruction is reached only by jumps.
  void endRun() { enter({}); }

  [[nodiscard]] const std::set<Conversion>& conversions() const { return conversions_; }

 private:
  void convert(Value value, Value target);

  std::vector<Value> stack_;
  std::vector<Value> locals_;
  std::vector<Value> arguments_;  // scratch
  std::set<Conversion> conversions_;
};

/// Whether a value could fail to be a `target`, or make the verifier load a class that may be missing.
bool isWorthChecking(Value value, Value target);

}  // namespace farsolve::jvm
