#include "adl/text/entities.hpp"

#include <array>
#include <charconv>
#include <farsolve/error.hpp>

#include "adl/text/decode.hpp"
#include "resolver/model/limits.hpp"
#include "resolver/model/text.hpp"

namespace farsolve {
namespace {

constexpr int deepestEntity = 16;

constexpr std::array<std::pair<std::string_view, char>, 5> predefined{
    {{"amp", '&'}, {"lt", '<'}, {"gt", '>'}, {"quot", '"'}, {"apos", '\''}}};

char32_t numberedCharacter(std::string_view name) {
  const bool isHex = name.starts_with("#x");
  const std::string_view digits = name.substr(isHex ? 2 : 1);
  std::uint32_t number = 0;
  const char* end = std::from_chars(digits.begin(), digits.end(), number, isHex ? 16 : 10).ptr;
  if (end != digits.end() || number == 0 || number > 0x10FFFF || (number >= 0xD800 && number <= 0xDFFF)) {
    throw InputError("malformed XML: " + inQuotes(name) + " numbers no character");
  }
  return number;
}

}  // namespace

void Entities::declare(std::string_view doctype) {
  constexpr std::string_view keyword = "!ENTITY";
  while (!doctype.empty()) {
    takeUntil(doctype, '<');
    if (doctype.starts_with("!--")) doctype.remove_prefix(std::min(doctype.find("-->"), doctype.size()));
    if (!doctype.starts_with(keyword)) continue;
    doctype = trimmed(doctype.substr(keyword.size()));
    const std::string_view name = doctype.substr(0, doctype.find_first_of(" \t\n"));
    doctype = trimmed(doctype.substr(name.size()));
    if (!doctype.starts_with('"') && !doctype.starts_with('\'')) continue;
    const char quote = doctype.front();
    doctype.remove_prefix(1);
    values_.emplace(name, takeUntil(doctype, quote));
  }
}

std::string Entities::expand(std::string_view text) {
  std::string result;
  append(result, text, 0);
  return result;
}

void Entities::append(std::string& result, std::string_view text, int depth) {
  for (std::size_t start = text.find('&'); start != std::string_view::npos; start = text.find('&')) {
    result += takeUntil(text, '&');
    const std::size_t end = text.find_first_of("; \n&");
    if (end == std::string_view::npos || text[end] != ';') throw InputError("malformed XML: write & as &amp;");
    appendEntity(result, takeUntil(text, ';'), depth);
  }
  result += text;
}

void Entities::appendEntity(std::string& result, std::string_view name, int depth) {
  if (name.starts_with('#')) return appendUtf8(result, numberedCharacter(name));
  for (const auto& [known, character] : predefined) {
    if (name == known) return result.push_back(character);
  }
  const auto entity = values_.find(name);
  const auto refuse = [&](const char* why) { throw InputError("the entity " + inQuotes(name) + " " + why); };
  if (entity == values_.end() && keepsUnknown_) return static_cast<void>(result.append("&").append(name).append(";"));
  if (entity == values_.end()) refuse("is not defined in this file, and no other file is read");
  if (entity->second.find('<') != std::string::npos) refuse("holds markup; write its elements out");
  expanded_ += entity->second.size() + 1;
  if (depth == deepestEntity) refuse("expands too far");
  limits::expansion.check(expanded_, {}, "the expansion of the entity " + inQuotes(name));
  append(result, entity->second, depth + 1);
}

}  // namespace farsolve
