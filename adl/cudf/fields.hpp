#pragma once

#include <cstdint>
#include <deque>
#include <string>
#include <string_view>

namespace farsolve {

struct CudfField {
  std::string_view key;  ///< in lower case
  std::string_view value;
  bool afterBlank = false;
};

/// Cuts a CUDF document into its `key: value` fields, without comments and with continued lines joined.
class CudfFields {
 public:
  explicit CudfFields(std::string_view text) : rest_(text) {}

  /// False at the end. The views live as long as the text and this object. Throws an InputError without a place.
  bool next(CudfField& field);

  /// Where the last field began.
  [[nodiscard]] std::uint32_t line() const { return fieldLine_; }

 private:
  std::string_view takeLine();
  [[nodiscard]] bool isContinued() const;
  std::string_view joined(std::string_view first);

  std::string_view rest_;
  std::uint32_t line_ = 0;
  std::uint32_t fieldLine_ = 0;
  std::deque<std::string> rewritten_;
};

}  // namespace farsolve
