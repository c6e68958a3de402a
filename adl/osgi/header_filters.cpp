#include "adl/osgi/header_filters.hpp"

#include "adl/osgi/spaces.hpp"
#include "adl/text/decode.hpp"
#include "resolver/model/text.hpp"
#include "resolver/model/version.hpp"

namespace farsolve::osgi {
namespace {

using Op = Filter::Op;

Filter negated(Filter test) { return {.op = Op::negation, .operands = {std::move(test)}}; }

void addRange(std::vector<Filter>& tests, const std::string& key, std::string_view text) {
  const std::string_view range = trimmed(text);
  const auto test = [&](Op op, std::string_view version) {
    canonicalVersion(version);
    return Filter{op, key, std::string(trimmed(version))};
  };
  if (!range.starts_with('[') && !range.starts_with('(')) {
    return tests.push_back(test(Op::atLeast, range.empty() ? "0" : range));
  }
  const auto ends = split(range.substr(1, range.size() - 2), ',');
  if (ends.size() != 2 || (!range.ends_with(']') && !range.ends_with(')'))) {
    throw InputError(inQuotes(text) + " is not a version range, such as [1.2,2)");
  }
  tests.push_back(range.starts_with('[') ? test(Op::atLeast, ends[0]) : negated(test(Op::atMost, ends[0])));
  tests.push_back(range.ends_with(']') ? test(Op::atMost, ends[1]) : negated(test(Op::atLeast, ends[1])));
}

struct Environment {
  std::string name;
  std::string version;
};

Environment splitEnvironment(std::string_view text) {
  const std::size_t dash = text.rfind('-');
  if (dash == std::string_view::npos || !isOsgiVersion(text.substr(dash + 1))) return {std::string(text), ""};
  return {std::string(text.substr(0, dash)), std::string(text.substr(dash + 1))};
}

Environment environmentOf(std::string_view item) {
  std::string_view rest = item;
  Environment first = splitEnvironment(takeUntil(rest, '/'));
  if (first.name == "J2SE") first.name = "JavaSE";
  if (rest.empty()) return first;
  const Environment second = splitEnvironment(rest);
  if (!first.version.empty() && !second.version.empty() && first.version != second.version) {
    return {std::string(item), ""};
  }
  return {first.name + "/" + second.name, first.version.empty() ? second.version : first.version};
}

}  // namespace

Filter wiringFilter(std::string_view space, const std::string& name, const Clause& parameters) {
  std::vector<Filter> tests{{name.ends_with('*') ? Op::pattern : Op::equal, std::string(space), name}};
  const bool isPackage = space == javaPackageSpace;
  for (const Attribute& attribute : parameters.attributes) {
    if (isPackage && attribute.name == oldVersionKey) {
      if (parameters.value("version").empty()) addRange(tests, "version", valueText(attribute));
    } else if (attribute.name == bundleVersionKey || attribute.name == versionKey(space)) {
      addRange(tests, attribute.name, valueText(attribute));
    } else {
      tests.push_back({Op::equal, attribute.name, valueText(attribute)});
    }
  }
  return Filter::join(Op::all, std::move(tests));
}

Filter environmentFilter(std::string_view item) {
  const auto [name, version] = environmentOf(item);
  std::vector<Filter> tests{{Op::equal, std::string(environmentSpace), name}};
  if (!version.empty()) tests.push_back({Op::equal, "version", version});
  return Filter::join(Op::all, std::move(tests));
}

Filter nativeFilter(const Clause& parameters) {
  std::map<std::string, std::vector<Filter>> choices;
  for (const Attribute& attribute : parameters.attributes) {
    const std::string key = std::string(nativeSpace) + "." + attribute.name;
    const std::string value = valueText(attribute);
    if (attribute.name == "osname" || attribute.name == "processor" || attribute.name == "language") {
      if (value.empty()) throw InputError(attribute.name + " has no value");
      choices[key].push_back({Op::similar, key, value});
    } else if (attribute.name == "osversion") {
      std::vector<Filter> bounds;
      addRange(bounds, key, value);
      choices[key].push_back(Filter::join(Op::all, std::move(bounds)));
    } else if (attribute.name == "selection-filter") {
      choices[key].push_back(Filter::parse(value));
    }
  }
  if (choices.empty()) return {Op::present, std::string(nativeSpace) + ".osname", "*"};
  std::vector<Filter> tests;
  tests.reserve(choices.size());
  for (auto& [key, options] : choices) tests.push_back(Filter::join(Op::any, std::move(options)));
  return Filter::join(Op::all, std::move(tests));
}

}  // namespace farsolve::osgi
