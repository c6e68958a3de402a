#include "adl/osgi/header.hpp"

#include <utility>

#include "adl/text/decode.hpp"
#include "resolver/model/text.hpp"
#include "resolver/model/version.hpp"

namespace farsolve::osgi {
namespace {

class HeaderParser {
 public:
  explicit HeaderParser(std::string_view text) : text_(text) {}

  std::vector<HeaderClause> parse() && {
    std::vector<HeaderClause> clauses;
    try {
      do {
        HeaderClause next = clause();
        if (!next.paths.empty()) clauses.push_back(std::move(next));
      } while (take(','));
      if (at_ < text_.size()) fail("a comma or semicolon is missing");
    } catch (const InputError& error) {
      throw InputError("at character " + std::to_string(mark_ + 1) + ": " + error.cause());
    }
    return clauses;
  }

 private:
  [[noreturn]] void fail(const std::string& why) {
    mark_ = at_;
    throw InputError(why);
  }

  void skipSpace() {
    while (at_ < text_.size() && isSpace(text_[at_])) ++at_;
  }

  bool take(char sign) {
    skipSpace();
    if (at_ == text_.size() || text_[at_] != sign) return false;
    ++at_;
    return true;
  }

  /// A list keeps its escapes, since it is split later.
  std::string word(std::string_view ends, bool isList = false) {
    if (!take('"')) {
      const std::size_t start = std::exchange(at_, std::min(text_.find_first_of(ends, at_), text_.size()));
      return std::string(trimmed(text_.substr(start, at_ - start)));
    }
    const std::size_t opening = at_ - 1;
    std::string text;
    for (; at_ < text_.size() && text_[at_] != '"'; ++at_) {
      const std::string_view pair = text_.substr(at_, 2);
      if (pair == "\\\\" && isList) text += '\\';
      if (pair == "\\\\" || pair == "\\\"") ++at_;
      text += text_[at_];
    }
    if (take('"')) return text;
    at_ = opening;
    fail("this quote is never closed");
  }

  HeaderClause clause() {
    skipSpace();
    HeaderClause result{.offset = at_};
    do {
      skipSpace();
      mark_ = at_;
      part(result);
    } while (take(';'));
    return result;
  }

  void part(HeaderClause& clause) {
    Clause& parameters = clause.parameters;
    std::string key = word(",;=\"");
    if (!take('=')) {
      if (key.empty()) return;
      if (!parameters.attributes.empty() || !parameters.directives.empty()) {
        throw InputError(inQuotes(key) + " follows a parameter; a comma or an = is missing");
      }
      return clause.paths.push_back(std::move(key));
    }
    if (clause.paths.empty()) throw InputError("a name is missing before " + inQuotes(key + "="));
    std::string_view type = key;
    const std::string name(trimmed(takeUntil(type, ':')));
    if (name.empty()) throw InputError("a parameter has no name");
    type = trimmed(type);
    const std::string value = word(",;\"", type.starts_with("List"));
    if (value.starts_with('[') || value.starts_with('(')) rejectBareRange(value);
    if (!key.ends_with(':')) {
      parameters.attributes.push_back(readAttribute(name, type, value));
    } else if (parameters.directives.emplace(name, value).first->second != value) {
      throw InputError("the directive " + inQuotes(name) + " is given twice");
    }
  }

  void rejectBareRange(const std::string& value) const {
    if (text_[at_ - 1] == '"' || !isVersion(std::string_view(value).substr(1))) return;
    throw InputError("a version range needs double quotes around it");
  }

  std::string_view text_;
  std::size_t at_ = 0;
  std::size_t mark_ = 0;  // where the part that is being read starts
};

}  // namespace

std::vector<HeaderClause> parseHeader(std::string_view value) { return HeaderParser(value).parse(); }

std::string headerText(std::string_view path, const Clause& parameters) {
  std::string text(path);
  const auto add = [&](const std::string& key, std::string_view value, bool hasEscapes) {
    text.append(";").append(key).append("=\"");
    for (const char next : value) text.append(next == '"' || (next == '\\' && !hasEscapes) ? "\\" : "").push_back(next);
    text += '"';
  };
  for (const Attribute& attribute : parameters.attributes) {
    const bool isTyped = attribute.list || attribute.type != ValueType::string;
    add(isTyped ? attribute.name + ":" + typeText(attribute) : attribute.name, valueText(attribute), attribute.list);
  }
  for (const auto& [name, value] : parameters.directives) add(name + ":", value, false);
  return text;
}

}  // namespace farsolve::osgi
