#pragma once

#include <functional>
#include <map>
#include <optional>

#include "adl/bnd/properties.hpp"
#include "adl/osgi/header.hpp"

namespace farsolve::bnd {

/// What reading a file needs from outside.
struct Environment {
  std::string workingFolder;                                                ///< absolute
  std::function<std::optional<std::string>(const std::string& path)> read;  ///< nothing if there is no such file
  std::function<std::optional<std::string>(const std::string& name)> variable;
  std::function<void(const std::string&)> warn;
};

/// One comma-separated part of an instruction, with its place.
struct Entry {
  std::string name;
  osgi::Clause parameters;  ///< with the line
  std::string file;
};

/// The properties of a file and of those that it includes. Every fault is an InputError with file and line.
class Instructions {
 public:
  /// `environment` outlives it.
  Instructions(const std::string& file, const Environment& environment);

  [[nodiscard]] const std::map<std::string, Property>& all() const { return properties_; }
  [[nodiscard]] const Property* find(const std::string& key) const;

  /// The value on one line, with its macros expanded.
  [[nodiscard]] std::string text(const Property& property) const;

  [[nodiscard]] std::vector<Entry> entries(const Property& property) const;

  /// The properties of a key and of every `key.SUFFIX`, which bnd merges.
  [[nodiscard]] std::vector<const Property*> family(const std::string& key) const;
  [[nodiscard]] std::vector<Entry> merged(const std::string& key) const;

  /// The parts between the commas of a value whose parts need not be names, without their quotes.
  [[nodiscard]] std::vector<std::string> items(const Property& property) const;

 private:
  using Trail = std::vector<std::string>;

  void include(const Property& instruction, Trail& trail);
  void load(const std::string& file, std::string bytes, bool overwrites, Trail& trail);
  [[nodiscard]] std::string expanded(const Property& property, std::string_view text, Trail& trail) const;
  [[nodiscard]] std::string macro(const Property& property, const std::string& call, Trail& trail) const;
  [[nodiscard]] std::optional<std::string> valueOf(const Property& user, const std::string& key, Trail& trail) const;

  std::string file_;
  const Environment& environment_;
  std::map<std::string, Property> properties_;
};

/// Whether the value of a `version` attribute is one of bnd's words, such as `latest`, and no range.
bool isAnyVersion(std::string_view version);

/// The path or URL that a file means by one that it names.
std::string locationFrom(const std::string& file, std::string_view reference);

}  // namespace farsolve::bnd
