#include "adl/xp/module.hpp"

#include <array>

#include "adl/text/decode.hpp"
#include "adl/text/path.hpp"
#include "adl/text/placed.hpp"
#include "adl/xp/scanner.hpp"
#include "resolver/model/limits.hpp"
#include "resolver/model/range.hpp"
#include "resolver/model/text.hpp"

namespace farsolve::xp {
namespace {

void checkName(const std::string& name) {
  const auto isAllowed = [](char c) { return isLetter(c) || isDigit(c) || contains(std::string_view("_/.-"), c); };
  if (name.empty() || !isLetter(name.front()) || !std::ranges::all_of(name, isAllowed) || containedPath(name) != name) {
    throw InputError(inQuotes(name) + " cannot be the name of a module");
  }
}

class HeaderReader {
 public:
  HeaderReader(std::string_view text, const std::string& file) : scanner_(text, file), file_(file) {}

  Description read() && {
    while (lowered(scanner_.word()) != "module") scanner_.skipStatement();
    const std::string name = nameOf("a module");
    module_ = placed(file_, scanner_.line(), [&] { return newModule(name, scanner_.parenthesised()); });
    module_.descriptor = file_;
    while (!scanner_.take('{')) {
      const std::string keyword = lowered(scanner_.word());
      if (!contains(std::array<std::string_view, 4>{"requires", "extends", "provides", "implements"}, keyword)) {
        scanner_.fail("expected requires, extends, provides, implements or { in the header" +
                      (keyword.empty() ? "" : ", not " + inQuotes(keyword)));
      }
      do {
        readItem(keyword);
      } while (scanner_.take(','));
    }
    return std::move(module_);
  }

 private:
  std::string nameOf(const std::string& what) {
    std::string name(scanner_.word());
    if (name.empty()) scanner_.fail("the name of " + what + " is missing");
    return name;
  }

  void readItem(const std::string& keyword) {
    const std::string name = nameOf("what the module " + keyword);
    // In the headers that have no version, `extends` names a PHP class.
    const bool namesModule = !contains(name, '\\') && toLower(name.front()) == name.front();
    if (keyword != "requires" && (keyword != "extends" || !namesModule)) return;
    const std::uint32_t line = scanner_.line();
    const std::string range = scanner_.parenthesised();
    placed(file_, line, [&] {
      checkName(name);
      Range::parse(range);
    });
    module_.relations.requirements.push_back({.alternatives = {{std::string(moduleSpace), name, range}},
                                              .kind = keyword == "extends" ? Kind::inheritance : Kind::plain,
                                              .line = line});
  }

  Scanner scanner_;
  const std::string& file_;
  Description module_;
};

}  // namespace

Description newModule(const std::string& name, const std::string& version) {
  checkName(name);
  if (!version.empty() && !isVersion(version)) throw InputError(inQuotes(version) + " is not a version");
  return {.name = name,
          .version = version,
          .format = std::string(formatName),
          .order = VersionOrder::php,
          .exclusive = true,
          .relations = {{{std::string(moduleSpace), name, version}}}};
}

Description readModule(std::string bytes, const std::string& file) {
  limits::description.check(bytes.size(), {file}, "the description");
  return HeaderReader(decodeText(std::move(bytes)), file).read();
}

}  // namespace farsolve::xp
