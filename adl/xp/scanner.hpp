#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace farsolve::xp {

/// Just enough of PHP's syntax to find a module's header. Every call first passes white space, comments and
/// annotations.
class Scanner {
 public:
  Scanner(std::string_view text, const std::string& file) : rest_(text), file_(file) {}

  /// A name or keyword; empty if something else comes next.
  std::string_view word();

  /// Takes the character if it comes next.
  bool take(char mark);

  /// What stands in the parentheses that come next; empty if none do.
  std::string parenthesised();

  /// Up to the `;` that ends a statement, or the `{` that opens a namespace.
  void skipStatement();

  [[nodiscard]] std::uint32_t line() const { return line_; }
  [[noreturn]] void fail(const std::string& cause) const;

 private:
  void advance(std::size_t count);
  void skipSpace();
  void skipAnnotation();
  void skipToken();

  std::string_view rest_;
  const std::string& file_;
  std::uint32_t line_ = 1;
};

}  // namespace farsolve::xp
