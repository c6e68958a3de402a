#include "adl/sbaz/keys.hpp"

#include <fmt/format.h>

#include <farsolve/error.hpp>

#include "adl/text/markup.hpp"

namespace farsolve::sbaz {

Key readKey(const XmlElement& element) {
  const std::vector<const XmlElement*> edits = element.listed("messages", "edit");
  Key key{std::string(element.textOf("description")), edits.empty() ? "" : std::string((*edits.front())["nameregex"]),
          std::string(element.textOf("data"))};
  if (key.names.empty() && element.listed("messages", "editkeys").empty()) {
    throw InputError("a key is for <edit nameregex=\"...\"/> or <editkeys/>; reading needs none");
  }
  return key;
}

std::string writeKey(const Key& key, std::string_view element) {
  return fmt::format(
      "<{0}><messages>{1}</messages><description>{2}</description>{3}</{0}>", element,
      key.names.empty() ? "<editkeys/>" : fmt::format("<edit nameregex=\"{}\"/>", escapeMarkup(key.names)),
      escapeMarkup(key.description), key.data.empty() ? "" : "<data>" + escapeMarkup(key.data) + "</data>");
}

}  // namespace farsolve::sbaz
