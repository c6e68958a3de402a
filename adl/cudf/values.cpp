#include "adl/cudf/values.hpp"

#include <array>
#include <farsolve/error.hpp>

#include "adl/cudf/reader.hpp"
#include "adl/text/decode.hpp"

namespace farsolve {
namespace {

constexpr auto nameCharacters = [] {
  std::array<bool, 256> table{};
  for (char c = ' '; c < '~'; ++c) {
    table[static_cast<unsigned char>(c)] =
        isLetter(c) || isDigit(c) || std::string_view("+-./@()%_").find(c) != std::string_view::npos;
  }
  return table;
}();

std::size_t nameLength(std::string_view text) {
  std::size_t length = 0;
  while (length < text.size() && nameCharacters[static_cast<unsigned char>(text[length])]) ++length;
  return length;
}

/// The text up to the next comma that is outside brackets and quotes.
std::string_view takeDeclaration(std::string_view& rest) {
  bool isQuoted = false;
  bool isBracketed = false;
  std::size_t end = 0;
  for (; end < rest.size() && (isQuoted || isBracketed || rest[end] != ','); ++end) {
    const char c = rest[end];
    if (isQuoted && c == '\\') ++end;
    if (c == '"') isQuoted = !isQuoted;
    if (!isQuoted && (c == '[' || c == ']')) isBracketed = c == '[';
  }
  const std::string_view declaration = rest.substr(0, end);
  rest.remove_prefix(std::min(end + 1, rest.size()));
  return declaration;
}

}  // namespace

std::string_view cudfName(std::string_view text) {
  if (text.empty() || nameLength(text) != text.size()) {
    throw InputError(inQuotes(text) + " is not a package name, which is made of letters, digits and +-./@()%_");
  }
  return text;
}

std::string_view cudfNumber(std::string_view text) {
  std::string_view digits = text.substr(text.starts_with('+') ? 1 : 0);
  if (digits.empty() || !std::ranges::all_of(digits, isDigit)) {
    throw InputError(inQuotes(text) + " is not a CUDF version, which is a whole number");
  }
  while (digits.size() > 1 && digits.front() == '0') digits.remove_prefix(1);
  return digits;
}

void readCudfAtom(std::string_view text, Atom& atom) {
  const std::size_t length = nameLength(text);
  const std::string_view constraint = trimmed(text.substr(length));
  const std::string_view sign = constraint.substr(0, constraint.find_first_not_of("<>=!"));
  constexpr std::array<std::string_view, 6> signs{"=", ">=", "<", "<=", ">", "!="};
  if (length == 0 || (!constraint.empty() && !contains(signs, sign))) {
    throw InputError("expected a name, or a name, a comparison and a version, but found " + inQuotes(text));
  }
  if (atom.space != cudfSpace) atom.space = cudfSpace;
  atom.name = text.substr(0, length);
  atom.range.clear();
  if (constraint.empty()) return;
  if (sign != "=") atom.range.append(sign).push_back(' ');
  atom.range += cudfNumber(trimmed(constraint.substr(sign.size())));
}

std::vector<CudfProperty> cudfProperties(std::string_view text) {
  std::vector<CudfProperty> properties;
  while (!text.empty()) {
    const std::string_view declaration = trimmed(takeDeclaration(text));
    std::string_view rest = declaration;
    const std::string_view name = trimmed(takeUntil(rest, ':'));
    const std::string_view type = trimmed(takeUntil(rest, '='));
    rest = trimmed(rest);
    if (name.empty() || type.empty() || (!rest.empty() && !(rest.starts_with('[') && rest.ends_with(']')))) {
      throw InputError("expected \"name: type\" or \"name: type = [default]\" but found " + inQuotes(declaration));
    }
    properties.push_back({name, type, rest.empty() ? rest : trimmed(rest.substr(1, rest.size() - 2))});
  }
  return properties;
}

}  // namespace farsolve
