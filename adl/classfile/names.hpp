#pragma once

#include "adl/classfile/class_info.hpp"

namespace farsolve::jvm {

/// Takes one type off the front of a descriptor. Malformed text is consumed too, so that loops end.
std::string_view takeType(std::string_view& descriptor);

/// Calls `visit` with the type of each parameter of a method, and returns that of its result.
template <class Visit>
std::string_view forEachParameter(std::string_view descriptor, Visit visit) {
  takeType(descriptor);
  while (!descriptor.empty() && descriptor.front() != ')') visit(takeType(descriptor));
  takeType(descriptor);
  return descriptor;
}

/// `a/B` for `La/B;`, and nothing for a primitive or an array.
std::string_view classOfType(std::string_view type);

/// The class that a pool entry names, or that the array it names is made of; nothing for primitives.
std::string_view elementClass(std::string_view name);

/// The classes in a field or method descriptor.
std::vector<std::string_view> classesIn(std::string_view descriptor);

/// With dots, in UTF-8.
std::string javaName(std::string_view name);

/// With slashes, for a name with dots.
std::string binaryName(std::string_view name);

/// `a.B.m(int): void` or `a.B.f: long`. The owner may be empty.
std::string javaMember(std::string_view owner, std::string_view name, std::string_view descriptor);

}  // namespace farsolve::jvm
