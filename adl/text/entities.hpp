#pragma once

#include <map>
#include <string>
#include <string_view>

namespace farsolve {

/// Expands XML references. pugixml would leave a declared or misspelt entity in the text without a word.
class Entities {
 public:
  explicit Entities(bool keepsUnknown) : keepsUnknown_(keepsUnknown) {}

  /// Learns the entities that a DOCTYPE defines in place.
  void declare(std::string_view doctype);

  /// Throws an InputError that has no place yet.
  std::string expand(std::string_view text);

 private:
  void append(std::string& result, std::string_view text, int depth);
  void appendEntity(std::string& result, std::string_view name, int depth);

  std::map<std::string, std::string, std::less<>> values_;
  bool keepsUnknown_;
  std::size_t expanded_ = 0;
};

}  // namespace farsolve
