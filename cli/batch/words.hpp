#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace farsolve::cli {

struct Words {
  std::vector<std::string> words;
  std::string_view written;  ///< the line without its comment and the space around it
};

/// Whether the line has anything but space and a comment.
bool hasWords(std::string_view line);

/// Splits as a shell does, with quotes, backslashes and `#` comments, but expands nothing. Throws InputError.
Words splitWords(std::string_view line);

}  // namespace farsolve::cli
