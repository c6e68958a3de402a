#pragma once

#include <initializer_list>

#include "adl/cspec/component.hpp"
#include "adl/text/xml.hpp"

namespace farsolve::cspec {

/// An element of a cspec or an extension, with its attributes as values. Prefixes and letter case of names are
/// ignored. Every fault is an InputError with file and line.
class Node {
 public:
  using Names = std::initializer_list<std::string_view>;

  /// All three outlive the node. `originFile` is what an Origin calls the file.
  Node(const XmlElement& element, const std::string& file, const std::string& originFile)
      : element_(&element), file_(&file), originFile_(&originFile) {}

  [[nodiscard]] bool is(std::string_view tag) const;
  [[nodiscard]] bool isAnyOf(Names tags) const;
  [[nodiscard]] std::vector<Node> children() const;
  [[nodiscard]] Origin origin() const { return {*originFile_, element_->line}; }

  /// The first of these attributes that has a value; empty if none has.
  [[nodiscard]] std::string text(Names attributes) const;
  [[nodiscard]] std::string required(Names attributes) const;

  /// The attributes besides these and those of other XML namespaces.
  [[nodiscard]] std::vector<XmlAttribute> attributesBeyond(Names known) const;

  /// Whether the attribute says `yes`. If it is absent, it says `no`.
  [[nodiscard]] bool choice(std::string_view attribute, std::string_view no, std::string_view yes) const;
  [[nodiscard]] bool flag(std::string_view attribute) const { return choice(attribute, "false", "true"); }

  [[nodiscard]] Filter filter() const;
  [[nodiscard]] VersionOrder order(VersionOrder inherited) const;
  [[nodiscard]] std::string version(VersionOrder order) const;

  /// The version designator, in the syntax of Range.
  [[nodiscard]] std::string range(VersionOrder order) const;

  [[noreturn]] void fail(const std::string& why) const;

  /// Fails because the element has no meaning inside `parent`.
  [[noreturn]] void refuseIn(const Node& parent) const;

 private:
  [[nodiscard]] std::string_view tag() const;
  void checkVersion(std::string_view version, VersionOrder order) const;

  const XmlElement* element_;
  const std::string* file_;
  const std::string* originFile_;
};

}  // namespace farsolve::cspec
