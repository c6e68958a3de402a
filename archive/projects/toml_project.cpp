#include "archive/projects/toml_project.hpp"

#include <fmt/format.h>

// toml++ 3.3 asserts on some malformed table headers, which it then reports properly.
#define TOML_ASSERT(condition) static_assert(true)
#include <toml++/toml.h>

#include "adl/text/decode.hpp"
#include "adl/text/placed.hpp"
#include "archive/net/url.hpp"
#include "resolver/explain/spelling.hpp"
#include "resolver/model/options.hpp"
#include "resolver/model/spec.hpp"
#include "resolver/model/text.hpp"

namespace farsolve {
namespace {

class TomlReader {
 public:
  explicit TomlReader(const std::string& file) : file_(file) {}

  Project read(const toml::table& top) && {
    for (const auto& [key, node] : top) {
      placed(file_, key.source().begin.line, [&, &key = key, &node = node] { readTop(decodePath(key.str()), node); });
    }
    if (project_.specs.empty()) throw InputError({file_}, R"(it asks for nothing; add install = ["NAME"])");
    project_.adjust = [settings = std::move(settings_)](Policy& policy) { addDefaults(policy, settings); };
    return std::move(project_);
  }

 private:
  [[noreturn]] static void refuseKey(std::string_view key, const std::vector<std::string_view>& known,
                                     std::string_view where) {
    const std::string meant = likelySpelling(key, known);
    throw InputError(fmt::format("there is no key {}; {}", inQuotes(key),
                                 meant.empty() ? std::string(where) : "did you mean " + meant + "?"));
  }

  void readTop(std::string_view key, const toml::node& node) {
    if (key == "sources") {
      for (const std::string& text : stringsOf(key, node)) {
        const Location location = Location::parse(text);
        refuseCredentials(location.place);
        project_.sources.push_back({Location{besideFile(location.place), location.isMavenOnly}.text()});
      }
    } else if (key == "install") {
      for (const std::string& spec : stringsOf(key, node)) addSpec(spec);
    } else if (key != "policy") {
      refuseKey(key, {"sources", "install", "policy"}, "the keys are sources, install and [policy]");
    } else if (const toml::table* policy = node.as_table()) {
      for (const auto& [name, value] : *policy)
        placed(file_, name.source().begin.line,
               [&, &name = name, &value = value] { addSetting(decodePath(name.str()), value); });
    } else {
      throw InputError("policy must be a table: [policy]");
    }
  }

  [[nodiscard]] std::string besideFile(const std::string& path) const {
    return hasScheme(path) ? path : (std::filesystem::path(file_).parent_path() / path).lexically_normal().native();
  }

  void addSpec(const std::string& spec) {
    if (hasExtension(spec, tomlExtension) || hasExtension(spec, bnd::runFileExtension))
      throw InputError("a project cannot install the project " + inQuotes(spec));
    std::error_code ignored;
    const bool isPath = spec.starts_with('.') || std::filesystem::is_regular_file(besideFile(spec), ignored);
    if (!isPath) parseSpec(spec, [](std::string_view) { return false; });
    project_.specs.push_back(isPath ? besideFile(spec) : spec);
  }

  static std::vector<std::string> stringsOf(std::string_view key, const toml::node& node) {
    const toml::array* items = node.as_array();
    if (items == nullptr || !std::ranges::all_of(*items, &toml::node::is_string))
      throw InputError(fmt::format(R"({0} must be a list of strings, as in {0} = ["a", "b"])", key));
    std::vector<std::string> texts;
    for (const toml::node& item : *items) texts.push_back(decodePath(item.value_or(std::string())));
    if (contains(texts, "")) throw InputError(fmt::format("{} has an empty string", key));
    return texts;
  }

  static std::string scalarOf(std::string_view key, const toml::node& node) {
    if (node.is_string()) return decodePath(node.value_or(std::string()));
    if (key == "timeout" && node.is_number()) return fmt::format("{}", node.value_or(0.0));
    throw InputError(fmt::format("{} takes text in quotes", key));
  }

  /// A key is a policy flag without its dashes. A list repeats the flag, and a table gives it `KEY=VALUE`s.
  void addSetting(std::string_view key, const toml::node& node) {
    std::string flag = "--" + lowered(key);
    std::ranges::replace(flag, '_', '-');
    const auto option = std::ranges::find(policyOptions(), flag, &Option::flag);
    if (option == policyOptions().end() || flag == noDefaultsFlag) {
      std::vector<std::string_view> keys;
      for (const Option& each : policyOptions()) keys.push_back(each.flag.substr(2));
      std::erase(keys, noDefaultsFlag.substr(2));
      refuseKey(key, keys, "those of [policy] are the policy flags of `farsolve install --help`");
    }
    std::vector<std::string> values;
    if (option->valueName.empty()) {
      if (!node.is_boolean()) throw InputError(fmt::format("{} must be true or false", key));
      if (node.value_or(false)) values.emplace_back();
    } else if (const toml::table* pairs = node.as_table()) {
      for (const auto& [name, value] : *pairs)
        values.push_back(fmt::format("{}={}", decodePath(name.str()), scalarOf(name.str(), value)));
    } else {
      values = node.is_array() ? stringsOf(key, node) : std::vector{scalarOf(key, node)};
    }
    for (const std::string& value : values) {
      settings_.push_back({flag, option->valueName == "FILE" ? besideFile(value) : value});
      makeRequest(Command::install, {}, {&settings_.back(), 1}, {});  // a bad value is refused here, with its line
    }
  }

  const std::string& file_;
  Project project_{file_};
  std::vector<Setting> settings_;
};

}  // namespace

Project readTomlProject(std::string bytes, const std::string& file) try {
  // The behaviour of toml++ 3.3 is undefined for some letters beyond ASCII, so it gets them percent-encoded.
  const std::string text = percentEncoded(placed(file, 0, [&] { return decodeText(std::move(bytes)); }), [](char c) {
    return c != '%' && isAscii({&c, 1});
  });
  return TomlReader(file).read(toml::parse(text));
} catch (const toml::parse_error& error) {
  throw InputError({file, error.source().begin.line}, std::string(error.description()));
}

}  // namespace farsolve
