#include "adl/sbaz/universe.hpp"

#include <farsolve/error.hpp>

#include "adl/text/decode.hpp"
#include "adl/text/xml.hpp"
#include "resolver/model/text.hpp"

namespace farsolve::sbaz {
namespace {

void addComponents(const XmlElement& universe, const std::string& file, std::vector<SimpleUniverse>& all) {
  if (universe.name == "simpleuniverse") {
    all.push_back({std::string(universe.textOf("name")), std::string(universe.textOf("location"))});
    if (all.back().location.empty()) throw InputError({file, universe.line}, "the universe has no <location>");
  } else if (universe.name == "overrideuniverse") {
    const XmlElement* components = universe.child("components");
    if (components == nullptr) throw InputError({file, universe.line}, "the universe has no <components>");
    for (const XmlElement& component : components->children) addComponents(component, file, all);
  } else if (universe.name != "emptyuniverse") {
    throw InputError({file, universe.line}, inQuotes(universe.name) + " is no kind of universe");
  }
}

std::optional<std::vector<SimpleUniverse>> readLines(std::string_view text, const std::string& file) {
  // Lines alone look like many things, so an odd or an empty file counts only if its name says what it is.
  const bool isNamed = lowered(file).ends_with("universe");
  std::vector<SimpleUniverse> all;
  for (std::size_t number = 1; !text.empty(); ++number) {
    const std::string line = onOneLine(takeUntil(text, '\n'));
    if (line.empty() || line.starts_with('#')) continue;
    const std::vector<std::string_view> words = split(line, ' ');
    if (words.size() != 2 && isNamed) throw InputError({file, number}, "a line of a universe is a name and a URL");
    if (words.size() != 2 || (!isNamed && words[1].find(":/") == std::string_view::npos)) return std::nullopt;
    all.push_back({std::string(words[0]), std::string(words[1])});
  }
  return all.empty() && !isNamed ? std::nullopt : std::optional(all);
}

}  // namespace

std::optional<std::vector<SimpleUniverse>> readUniverse(std::string bytes, const std::string& file) {
  const std::string text = decodeText(bytes);
  if (!trimmed(text).starts_with('<')) return readLines(text, file);
  if (text.find("universe") == std::string::npos) return std::nullopt;
  const XmlElement root = parseXml(std::move(bytes), file);
  if (!root.name.ends_with("universe")) return std::nullopt;
  std::vector<SimpleUniverse> all;
  addComponents(root, file, all);
  return all;
}

}  // namespace farsolve::sbaz
