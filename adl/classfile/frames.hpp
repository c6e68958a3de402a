#pragma once

#include <span>

#include "adl/classfile/class_info.hpp"
#include "adl/classfile/pool.hpp"

namespace farsolve::jvm {

/// What the verifier knows of a value. An empty name is a primitive, an array of them, or unknown.
struct Value {
  std::string_view name;
  std::size_t dimensions = 0;

  bool operator==(const Value&) const = default;
};

/// For a type as a descriptor writes it.
Value valueOfType(std::string_view type);

/// For what a class entry of the pool names.
inline Value valueOfEntry(std::string_view name) { return name.starts_with('[') ? valueOfType(name) : Value{name}; }

/// The types that a method declares for its start, and in its `StackMapTable` for each target of a jump.
class Frames {
 public:
  struct Frame {
    std::size_t position = 0;
    std::span<const Value> locals;
    std::span<const Value> stack;
  };

  /// `table` is the body of the attribute, or empty. Damage is an InputError that has no place yet.
  void read(const Pool& pool, std::string_view owner, const Member& method, std::string_view table);

  [[nodiscard]] std::size_t size() const { return extents_.size(); }

  /// The first is that of the method's start.
  [[nodiscard]] Frame operator[](std::size_t index) const;

  /// The index of the frame for a position, or `size()`.
  [[nodiscard]] std::size_t indexAt(std::size_t position) const;

 private:
  struct Local {
    Value value;
    bool isWide = false;
  };
  struct Extent {
    std::size_t position, locals, stack, end;
  };

  void keep(std::size_t position);

  std::vector<Local> locals_;  // of the frame that is being read
  std::vector<Value> stack_;
  std::vector<Value> values_;
  std::vector<Extent> extents_;
};

}  // namespace farsolve::jvm
