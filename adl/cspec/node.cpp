#include "adl/cspec/node.hpp"

#include <fmt/format.h>

#include <array>
#include <farsolve/error.hpp>

#include "adl/osgi/spaces.hpp"
#include "adl/text/decode.hpp"
#include "adl/text/placed.hpp"
#include "resolver/model/text.hpp"

namespace farsolve::cspec {
namespace {

bool sameWord(std::string_view left, std::string_view right) {
  return std::ranges::equal(left, right, {}, toLower, toLower);
}

bool isAmong(std::string_view word, Node::Names words) {
  return std::ranges::any_of(words, [&](std::string_view other) { return sameWord(word, other); });
}

bool isTriplet(std::string_view text) { return isVersion(text) && isDigit(text.front()); }

bool isTimestamp(std::string_view text) {
  std::string shape(text);
  std::ranges::replace_if(shape, isDigit, '0');
  return shape == "00000000" || shape == "00000000.000000";
}

struct VersionType {
  std::string_view name;
  VersionOrder order;
  bool (*admits)(std::string_view);
  std::string_view example;
};

constexpr std::array versionTypes{
    VersionType{"OSGi", VersionOrder::osgi, isOsgiVersion, "1.2.3 or 1.2.3.beta"},
    VersionType{"Triplet", VersionOrder::triplet, isTriplet, "1.2.3 or 1.2-rc1"},
    VersionType{"String", VersionOrder::string, isVersion, "spring-2"},
    VersionType{"Timestamp", VersionOrder::timestamp, isTimestamp, "20080131 or 20080131.235959"},
};

}  // namespace

std::string_view Node::tag() const { return std::string_view(element_->name).substr(element_->name.find(':') + 1); }

bool Node::is(std::string_view tag) const { return sameWord(this->tag(), tag); }
bool Node::isAnyOf(Names tags) const { return isAmong(tag(), tags); }

std::vector<Node> Node::children() const {
  std::vector<Node> nodes;
  for (const XmlElement& child : element_->children) {
    const Node node(child, *file_, *originFile_);
    if (!node.is("documentation")) nodes.push_back(node);
  }
  return nodes;
}

std::string Node::text(Names attributes) const {
  for (const auto& [name, value] : element_->attributes) {
    if (value.empty() || !isAmong(name, attributes)) continue;
    if (hasControls(value)) fail(fmt::format("the {} {} holds a control character", name, inQuotes(value)));
    return value;
  }
  return {};
}

std::string Node::required(Names attributes) const {
  std::string value = text(attributes);
  if (value.empty()) fail(fmt::format("<{}> has no {}", tag(), *attributes.begin()));
  return value;
}

std::vector<XmlAttribute> Node::attributesBeyond(Names known) const {
  std::vector<XmlAttribute> others;
  for (const auto& [name, value] : element_->attributes) {
    if (!isAmong(name, known) && name != "xmlns" && !contains(name, ':')) others.push_back({name, text({name})});
  }
  return others;
}

bool Node::choice(std::string_view attribute, std::string_view no, std::string_view yes) const {
  const std::string value = text({attribute});
  if (!isAmong(value, {"", no, yes})) fail(fmt::format("{} is {}, not {} or {}", attribute, inQuotes(value), yes, no));
  return sameWord(value, yes);
}

Filter Node::filter() const {
  const std::string written = text({"filter"});
  return written.empty() ? Filter() : placed(*file_, element_->line, [&] { return Filter::parse(written); });
}

VersionOrder Node::order(VersionOrder inherited) const {
  const std::string name = text({"versionType"});
  if (name.empty()) return inherited;
  for (const VersionType& type : versionTypes) {
    if (sameWord(name, type.name)) return type.order;
  }
  fail("the versionType " + inQuotes(name) + " is not OSGi, Triplet, String or Timestamp");
}

void Node::checkVersion(std::string_view version, VersionOrder order) const {
  const VersionType& type = *std::ranges::find(versionTypes, order, &VersionType::order);
  if (version.empty() || type.admits(version)) return;
  fail(fmt::format("{} does not fit the versionType {}, whose versions look like {}", inQuotes(version), type.name,
                   type.example));
}

std::string Node::version(VersionOrder order) const {
  std::string version = text({is("property") ? "value" : "version"});
  checkVersion(version, order);
  return version;
}

std::string Node::range(VersionOrder order) const {
  const std::string written = text({"versionDesignator", "range", "version"});
  const bool isInterval = written.find_first_of("[(") == 0 && written.find_first_of("])") == written.size() - 1;
  std::vector<std::string_view> ends{written};
  if (isInterval) ends = split(ends.front().substr(1, written.size() - 2), ',');
  if (!isInterval && written.find_first_of("[(") == 0) fail(inQuotes(written) + " does not end at its closing ] or )");
  for (std::string_view& end : ends) checkVersion(end = trimmed(end), order);

  // Range refuses an interval that is empty in the usual orders, which says nothing about the other ones.
  if (order != VersionOrder::osgi && ends.size() == 2 && !ends[0].empty() &&
      compareVersions(order, ends[0], ends[1]) < 0 && compareVersions(VersionOrder::maven, ends[0], ends[1]) >= 0) {
    return fmt::format("{}{} {}{}", written.front() == '[' ? ">=" : ">", ends[0], written.back() == ']' ? "<=" : "<",
                       ends[1]);
  }
  return placed(*file_, element_->line, [&] { return osgi::toRange(written); });
}

void Node::fail(const std::string& why) const { throw InputError({*file_, element_->line}, why); }

void Node::refuseIn(const Node& parent) const {
  if (isAnyOf({"requirement", "target", "artifact", "internalAction", "exports"})) {
    fail(fmt::format("<{}> in <{}> is from an early draft of the cspec format, which farsolve does not read", tag(),
                     parent.tag()));
  }
  fail(fmt::format("<{}> has no meaning in <{}>", tag(), parent.tag()));
}

}  // namespace farsolve::cspec
