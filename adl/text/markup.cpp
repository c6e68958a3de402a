#include "adl/text/markup.hpp"

#include "resolver/model/text.hpp"

namespace farsolve {

std::string escapeMarkup(std::string_view text) {
  std::string escaped;
  for (const char c : text) {
    switch (c) {
      case '&':
        escaped += "&amp;";
        break;
      case '<':
        escaped += "&lt;";
        break;
      case '>':
        escaped += "&gt;";
        break;
      case '"':
        escaped += "&quot;";
        break;
      case '\'':
        escaped += "&#39;";
        break;
      default:
        escaped += isControl(c) && !isSpace(c) ? "\uFFFD" : std::string_view(&c, 1);
    }
  }
  return escaped;
}

}  // namespace farsolve
