#include "adl/classfile/names.hpp"

#include <array>

#include "adl/text/decode.hpp"

namespace farsolve::jvm {
namespace {

std::string javaType(std::string_view type) {
  if (type.empty()) return {};
  const std::size_t dimensions = std::min(type.find_first_not_of('['), type.size() - 1);
  type.remove_prefix(dimensions);
  constexpr std::array words{"byte", "char", "double", "float", "int", "long", "short", "boolean", "void"};
  const std::size_t primitive = std::string_view("BCDFIJSZV").find(type.front());
  std::string text = primitive < words.size() ? words[primitive] : javaName(classOfType(type));
  for (std::size_t at = 0; at < dimensions; ++at) text += "[]";
  return text;
}

}  // namespace

std::string_view takeType(std::string_view& descriptor) {
  std::size_t last = descriptor.find_first_not_of('[');
  if (last != std::string_view::npos && descriptor[last] == 'L') last = descriptor.find(';', last);
  const std::string_view type = last == std::string_view::npos ? descriptor : descriptor.substr(0, last + 1);
  descriptor.remove_prefix(type.size());
  return type;
}

std::string_view classOfType(std::string_view type) {
  return type.size() > 2 && type.front() == 'L' ? type.substr(1, type.size() - 2) : std::string_view();
}

std::string_view elementClass(std::string_view name) {
  return name.starts_with('[') ? classOfType(name.substr(std::min(name.find_first_not_of('['), name.size()))) : name;
}

std::vector<std::string_view> classesIn(std::string_view descriptor) {
  std::vector<std::string_view> classes;
  while (!descriptor.empty()) {
    const std::string_view type = takeType(descriptor);
    const std::string_view name = type.starts_with('[') ? elementClass(type) : classOfType(type);
    if (!name.empty()) classes.push_back(name);
  }
  return classes;
}

std::string javaName(std::string_view name) {
  std::string text;
  for (std::size_t at = 0; at < name.size(); ++at) {
    const auto bits = [&](std::size_t offset, unsigned mask) {
      return static_cast<unsigned char>(name[at + offset]) & mask;
    };
    if (name[at] == '\xED' && at + 5 < name.size() && bits(1, 0xF0) == 0xA0 && name[at + 3] == '\xED') {
      appendUtf8(text, 0x10000 + (bits(1, 0xF) << 16U | bits(2, 0x3F) << 10U | bits(4, 0xF) << 6U | bits(5, 0x3F)));
      at += 5;
    } else {
      text += name[at] == '/' ? '.' : name[at];
    }
  }
  return text;
}

std::string binaryName(std::string_view name) {
  std::string binary(name);
  std::ranges::replace(binary, '.', '/');
  return binary;
}

std::string javaMember(std::string_view owner, std::string_view name, std::string_view descriptor) {
  std::string text = (owner.empty() ? "" : javaName(owner) + '.') + javaName(name);
  while (!descriptor.empty()) {
    const std::string_view type = takeType(descriptor);
    if (type == "(" || type == ")") {
      text += type;
    } else if (!descriptor.empty()) {
      text += (text.ends_with('(') ? "" : ", ") + javaType(type);
    } else if (name != constructorName) {
      text += ": " + javaType(type);
    }
  }
  return text;
}

}  // namespace farsolve::jvm
