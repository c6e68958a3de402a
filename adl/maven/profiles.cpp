#include "adl/maven/profiles.hpp"

#include "resolver/model/range.hpp"
#include "resolver/model/text.hpp"

namespace farsolve::maven {
namespace {

/// A condition that starts with `!` holds where the rest does not.
template <class Test>
bool holds(std::string_view condition, Test test) {
  return condition.starts_with('!') ? !test(condition.substr(1)) : test(condition);
}

bool fitsJava(std::string_view condition, const std::string& version) try {
  if (condition.starts_with('[') || condition.starts_with('(')) {
    return Range::parse(condition).admits(VersionOrder::maven, version);
  }
  return holds(condition, [&](std::string_view prefix) { return version.starts_with(prefix); });
} catch (const InputError&) {
  return false;
}

bool fitsSystem(const XmlElement& system, const Host& host) {
  const auto fits = [&](const XmlElement& part) {
    return holds(lowered(part.text), [&](std::string_view value) {
      if (part.name == "arch") return value == host.architecture;
      return value == "linux" || (part.name == "family" && value == "unix");
    });
  };
  return !system.children.empty() && std::ranges::all_of(system.children, fits);
}

bool fitsAbsentProperty(const XmlElement& property) {
  const std::string_view value = property.textOf("value");
  return (value.empty() ? property.textOf("name") : value).starts_with('!');
}

/// A published POM has no folder of its own, so no test of a file holds.
bool isActivated(const XmlElement& activation, const Host& host) {
  bool isConditional = false;
  for (const XmlElement& condition : activation.children) {
    if (condition.name == "activeByDefault") continue;
    isConditional = true;
    const bool isMet = (condition.name == "jdk" && fitsJava(condition.text, host.javaVersion())) ||
                       (condition.name == "os" && fitsSystem(condition, host)) ||
                       (condition.name == "property" && fitsAbsentProperty(condition));
    if (!isMet) return false;
  }
  return isConditional;
}

}  // namespace

std::vector<const XmlElement*> activeProfiles(const XmlElement& project, const Host& host) {
  std::vector<const XmlElement*> activated;
  std::vector<const XmlElement*> defaults;
  for (const XmlElement* profile : project.listed("profiles", "profile")) {
    const XmlElement* activation = profile->child("activation");
    if (activation == nullptr) continue;
    if (isActivated(*activation, host)) activated.push_back(profile);
    if (lowered(activation->textOf("activeByDefault")) == "true") defaults.push_back(profile);
  }
  return activated.empty() ? defaults : activated;
}

}  // namespace farsolve::maven
