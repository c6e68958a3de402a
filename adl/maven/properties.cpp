#include "adl/maven/properties.hpp"

#include <fmt/format.h>

#include "resolver/model/limits.hpp"
#include "resolver/model/text.hpp"

namespace farsolve::maven {
namespace {

const std::string* modelValue(const Pom& pom, std::string_view path) {
  const bool ofParent = path.starts_with("parent.");
  if (ofParent && !pom.parent) return nullptr;
  const Coordinates& coordinates = ofParent ? pom.parent->target : pom.own;
  if (ofParent) takeUntil(path, '.');
  if (path == "groupId") return &coordinates.group;
  if (path == "artifactId") return &coordinates.artifact;
  return path == "version" ? &coordinates.version : nullptr;
}

}  // namespace

const std::string* Properties::lookUp(const std::string& name) const {
  std::string_view path = name;
  if (const std::string_view prefix = takeUntil(path, '.'); prefix == "project" || prefix == "pom") {
    if (const std::string* value = modelValue(pom_, path)) return value;
  }
  const auto property = pom_.properties.find(name);
  return property != pom_.properties.end() ? &property->second : modelValue(pom_, name);
}

const std::string* Properties::valueOf(const std::string& name, const Where& where) {
  if (const auto known = expanded_.find(name); known != expanded_.end()) return &known->second;
  const std::string* written = lookUp(name);
  if (written == nullptr) return nullptr;
  if (const auto first = std::ranges::find(open_, name); first != open_.end()) {
    throw InputError(where,
                     fmt::format("properties form a cycle: {} → {}", fmt::join(first, open_.end(), " → "), name));
  }
  limits::depth.check(open_.size(), where, "the nesting of properties");
  open_.push_back(name);
  std::string value = expand(*written, where);
  open_.pop_back();
  return &(expanded_[name] = std::move(value));
}

std::string Properties::expand(std::string_view text, const Where& where) {
  std::string result;
  for (;;) {
    const std::size_t start = text.find("${");
    const std::size_t end = text.find('}', start);
    if (end == std::string_view::npos) return result.append(text);
    const std::string* value = valueOf(std::string(text.substr(start + 2, end - start - 2)), where);
    produced_ += value == nullptr ? 0 : value->size();
    limits::expansion.check(produced_, where, "the expansion of properties");
    result.append(text.substr(0, value == nullptr ? end + 1 : start)).append(value == nullptr ? "" : *value);
    text.remove_prefix(end + 1);
  }
}

void Properties::expand(Dependency& dependency) {
  Coordinates& target = dependency.target;
  const auto substitute = [&](std::string& text) {
    if (contains(text, '$')) text = trimmed(expand(text, dependency.where));
  };
  for (std::string* text : {&target.group, &target.artifact, &target.version, &target.classifier, &dependency.type,
                            &dependency.scope, &dependency.optional}) {
    substitute(*text);
  }
  std::ranges::for_each(dependency.exclusions, substitute);
}

}  // namespace farsolve::maven
