#include "adl/bnd/instructions.hpp"

#include <fmt/format.h>

#include <filesystem>

#include "adl/text/decode.hpp"
#include "adl/text/placed.hpp"
#include "resolver/model/limits.hpp"
#include "resolver/model/percent.hpp"
#include "resolver/model/text.hpp"

namespace farsolve::bnd {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t deepestNesting = 32;

[[noreturn]] void fail(const Property& property, const std::string& why) {
  throw InputError({property.file, property.line}, property.key + ": " + why);
}

std::string withoutMarks(std::string text) {
  std::erase(text, lineMark);
  return text;
}

/// bnd takes single quotes too, where a manifest takes only double ones.
std::string inDoubleQuotes(std::string_view value) {
  std::string text;
  char quote = 0;
  bool startsWord = true;
  for (std::size_t at = 0; at < value.size(); ++at) {
    const char next = value[at];
    if (quote != 0 && next == '\\' && at + 1 < value.size()) {
      const char escaped = value[++at];
      text.append(escaped == '\'' ? "" : "\\").push_back(escaped);
    } else if (quote == 0 ? startsWord && (next == '\'' || next == '"') : next == quote) {
      quote = quote == 0 ? next : '\0';
      text += '"';
    } else {
      text.append(quote != 0 && next == '"' ? "\\" : "").push_back(next);
    }
    if (!isSpace(next) && next != lineMark) startsWord = next == '=' || next == ',' || next == ';';
  }
  return text;
}

/// The offset of the brace that closes the macro at `start`, or npos.
std::size_t endOfMacro(std::string_view text, std::size_t start) {
  int depth = 0;
  for (std::size_t at = start + 1; at < text.size(); ++at) {
    depth += static_cast<int>(text[at] == '{') - static_cast<int>(text[at] == '}');
    if (depth == 0) return at;
  }
  return std::string_view::npos;
}

}  // namespace

bool isAnyVersion(std::string_view version) {
  return version == "latest" || version == "snapshot" || version == "project";
}

std::string locationFrom(const std::string& file, std::string_view reference) {
  constexpr std::string_view scheme = "file:";
  if (!lowered(reference).starts_with(scheme)) {
    if (reference.find("://") != std::string_view::npos) return std::string(reference);
    return (fs::path(file).parent_path() / reference).lexically_normal();
  }
  reference.remove_prefix(scheme.size());
  if (reference.starts_with("//localhost/")) reference.remove_prefix(std::string_view("//localhost").size());
  while (reference.starts_with("//")) reference.remove_prefix(1);
  return (fs::path(file).parent_path() / decodePath(reference)).lexically_normal();
}

Instructions::Instructions(const std::string& file, const Environment& environment)
    : file_(file), environment_(environment) {
  std::optional<std::string> bytes = environment.read(file);
  if (!bytes) throw InputError({file}, "there is no such file");
  Trail trail;
  load(file, std::move(*bytes), true, trail);
}

void Instructions::load(const std::string& file, std::string bytes, bool overwrites, Trail& trail) {
  std::map<std::string, Property> own;
  for (Property& property : placed(file, 0, [&] { return parseProperties(std::move(bytes), file); })) {
    if (const auto earlier = own.find(property.key); earlier != own.end()) {
      environment_.warn(fmt::format("{}:{}: {} is set again, so line {} does not count", file, property.line,
                                    property.key, earlier->second.line));
    }
    own[property.key] = property;
  }
  const auto includes = own.extract("-include");
  for (auto& [key, property] : own) {
    if (overwrites || !properties_.contains(key)) properties_[key] = std::move(property);
  }
  if (!includes) return;
  Property instruction = includes.mapped();
  trail.push_back((fs::path(environment_.workingFolder) / file).lexically_normal());
  // What a file includes cannot overwrite more than the file itself may.
  const std::map<std::string, Property> before = overwrites ? decltype(before)() : properties_;
  include(instruction, trail);
  for (const auto& [key, property] : before) {
    if (property.file != file) properties_[key] = property;
  }
  trail.pop_back();
}

void Instructions::include(const Property& instruction, Trail& trail) {
  for (const std::string& item : items(instruction)) {
    const std::size_t start = std::min(item.find_first_not_of("-~ "), item.size());
    const std::string signs = item.substr(0, start);
    const std::string path = locationFrom(instruction.file, item.substr(start));
    if (path.find("://") != std::string::npos) fail(instruction, "only local files are included, not " + path);
    if (contains(trail, (fs::path(environment_.workingFolder) / path).lexically_normal().native()) ||
        trail.size() > deepestNesting) {
      fail(instruction, path + " includes itself");
    }
    std::optional<std::string> bytes = environment_.read(path);
    if (!bytes && !contains(signs, '-')) fail(instruction, "there is no file " + path);
    if (bytes) load(path, std::move(*bytes), !contains(signs, '~'), trail);
  }
}

const Property* Instructions::find(const std::string& key) const {
  const auto found = properties_.find(key);
  return found == properties_.end() ? nullptr : &found->second;
}

std::optional<std::string> Instructions::valueOf(const Property& user, const std::string& key, Trail& trail) const {
  const Property* property = find(key);
  if (property == nullptr) return std::nullopt;
  if (contains(trail, key) || trail.size() > deepestNesting) fail(user, "${" + key + "} is defined by itself");
  trail.push_back(key);
  std::string value = withoutMarks(expanded(*property, property->value, trail));
  trail.pop_back();
  return std::string(trimmed(value));
}

std::string Instructions::macro(const Property& property, const std::string& call, Trail& trail) const {
  const auto absolute = [&](const std::string& path) {
    return (fs::path(environment_.workingFolder) / path).lexically_normal();
  };
  if (call == ".") return absolute(property.file).parent_path();
  if (call == "thisfile") return absolute(property.file);
  if (auto value = valueOf(property, call, trail)) return std::move(*value);
  if (call == "basedir") return absolute(file_).parent_path();
  if (call == "native_capability") return "";  // every platform has this machine's
  if (auto value = environment_.variable(call == "user.home" ? "HOME" : call)) return std::move(*value);

  const std::vector<std::string_view> words = split(call, ';');
  const std::string argument(words.size() > 1 ? words[1] : "");
  const std::string fallback(words.size() > 2 ? words[2] : "");
  if (words.size() == 1) fail(property, "${" + call + "} is not defined");
  if (words.size() <= 3 && words[0] == "def") return valueOf(property, argument, trail).value_or(fallback);
  if (words.size() <= 3 && words[0] == "env") return environment_.variable(argument).value_or(fallback);
  if (words.size() == 2 && words[0] == "fileuri") return absolute(locationFrom(file_, argument));
  fail(property, fmt::format("the macro ${{{};...}} is not understood; def, env and fileuri are", words[0]));
}

std::string Instructions::expanded(const Property& property, std::string_view text, Trail& trail) const {
  std::string result;
  for (std::size_t start = text.find("${"); start != std::string_view::npos; start = text.find("${")) {
    const std::size_t end = endOfMacro(text, start);
    if (end == std::string_view::npos) fail(property, "a ${ is never closed");
    if (trail.size() > deepestNesting) fail(property, "its macros are nested too deeply");
    trail.emplace_back();
    const std::string call = withoutMarks(expanded(property, text.substr(start + 2, end - start - 2), trail));
    trail.pop_back();
    result.append(text.substr(0, start)).append(macro(property, call, trail));
    limits::description.check(result.size(), {property.file, property.line}, "the value of " + property.key);
    text.remove_prefix(end + 1);
  }
  return result.append(text);
}

std::string Instructions::text(const Property& property) const {
  Trail trail;
  return std::string(trimmed(withoutMarks(expanded(property, property.value, trail))));
}

std::vector<std::string> Instructions::items(const Property& property) const {
  const std::string value = inDoubleQuotes(text(property));
  std::vector<std::string> parts(1);
  bool isQuoted = false;
  for (std::size_t at = 0; at < value.size(); ++at) {
    if (value[at] == '"') {
      isQuoted = !isQuoted;
    } else if (value[at] == ',' && !isQuoted) {
      parts.emplace_back();
    } else {
      if (isQuoted && value[at] == '\\' && at + 1 < value.size() && value[at + 1] == '"') ++at;
      parts.back() += value[at];
    }
  }
  for (std::string& part : parts) part = std::string(trimmed(part));
  std::erase(parts, "");
  return parts;
}

std::vector<Entry> Instructions::entries(const Property& property) const {
  Trail trail;
  std::string value;
  std::vector<std::size_t> breaks;
  for (const char next : inDoubleQuotes(expanded(property, property.value, trail)))
    next == lineMark ? breaks.push_back(value.size()) : value.push_back(next);
  std::vector<osgi::HeaderClause> clauses;
  try {
    clauses = osgi::parseHeader(value);
  } catch (const InputError& error) {
    fail(property, error.cause());
  }
  std::vector<Entry> found;
  for (osgi::HeaderClause& clause : clauses) {
    const auto below = std::ranges::upper_bound(breaks, clause.offset) - breaks.begin();
    clause.parameters.line = property.line + static_cast<std::uint32_t>(below);
    for (std::string& name : clause.paths) found.push_back({std::move(name), clause.parameters, property.file});
  }
  return found;
}

std::vector<const Property*> Instructions::family(const std::string& key) const {
  std::vector<const Property*> members;
  for (auto at = properties_.lower_bound(key); at != properties_.end() && at->first.starts_with(key); ++at) {
    if (at->first.size() == key.size() || at->first[key.size()] == '.') members.push_back(&at->second);
  }
  return members;
}

std::vector<Entry> Instructions::merged(const std::string& key) const {
  std::vector<Entry> found;
  for (const Property* property : family(key)) std::ranges::move(entries(*property), std::back_inserter(found));
  return found;
}

}  // namespace farsolve::bnd
