#pragma once

#include <cstdint>
#include <farsolve/error.hpp>
#include <initializer_list>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "resolver/model/limits.hpp"

// The text form of farsolve's own files: a line with the format and its version, one record a line with tabs between
// the fields, and the line `end`. `%` and control characters are written as `%XX`.
namespace farsolve {

struct RecordFormat {
  std::string_view name;
  std::uint64_t version;
  bool meetsEditors = false;  ///< then spaces around fields, tabs at the end of a line and `#` comments do not count
};

class RecordWriter {
 public:
  explicit RecordWriter(RecordFormat format);

  void add(std::initializer_list<std::string_view> fields);
  std::string finish() &&;

 private:
  RecordFormat format_;
  std::string text_;
};

class NewerFormatError : public InputError {
 public:
  using InputError::InputError;
};

/// Every fault, a newer version included, is an InputError with file and line.
class RecordReader {
 public:
  /// `text` must outlive the reader.
  RecordReader(RecordFormat format, std::string file, std::string_view text);

  /// Moves to the next record; false at the end.
  bool next();

  /// Whether the record has this keyword. If so, it must have `count` fields after it.
  [[nodiscard]] bool is(std::string_view keyword, std::size_t count) const;

  /// Fields count from 1.
  [[nodiscard]] std::string text(std::size_t field) const;
  [[nodiscard]] std::uint64_t number(std::size_t field) const;

  /// Whether the field is `yes` rather than `no`.
  [[nodiscard]] bool choice(std::size_t field, std::string_view no, std::string_view yes) const;

  /// A relative path that cannot lead upwards.
  [[nodiscard]] std::string path(std::size_t field) const;

  /// The position of the field among these words.
  [[nodiscard]] std::size_t oneOf(std::size_t field, std::span<const std::string_view> words) const;

  [[nodiscard]] std::string_view keyword() const { return fields_.front(); }
  [[nodiscard]] Where where() const { return {file_, line_}; }

  [[noreturn]] void fail(std::string_view cause) const;

 private:
  [[nodiscard]] std::string_view at(std::size_t field) const { return field < fields_.size() ? fields_[field] : ""; }

  RecordFormat format_;
  std::string file_;
  std::string_view rest_;
  std::size_t line_ = 0;
  std::uint64_t longestLine_ = limits::line.value();
  std::vector<std::string_view> fields_;
};

}  // namespace farsolve
