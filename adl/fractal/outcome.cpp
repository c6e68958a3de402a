#include "adl/fractal/outcome.hpp"

#include <unordered_map>
#include <utility>

#include "resolver/model/text.hpp"

namespace farsolve {
namespace {

constexpr std::size_t noPin = SIZE_MAX;
constexpr std::size_t manyDeclarations = 64;

/// The declaration that this one overrides or repeats, or null.
Declaration* findEarlier(Outcome& outcome, const Declaration& declaration) {
  const Element& element = declaration.element;
  const auto isSame = [&](const Declaration& other) {
    if (element.isInterface()) return other.element.isInterface() && other.element.name == element.name;
    return other.origin == declaration.origin && other.element == element;
  };
  std::vector<Declaration>& all = outcome.declarations;
  if (all.size() < manyDeclarations) {
    const auto found = std::ranges::find_if(all, isSame);
    return found == all.end() ? nullptr : &*found;
  }
  const auto hashOf = [](const Element& each) {
    const std::hash<std::string> hash;
    return each.isInterface() ? hash(each.name) : (hash(each.target) * 31 + hash(each.version)) * 31 + each.line;
  };
  for (std::size_t at = outcome.positions.size(); at < all.size(); ++at)
    outcome.positions.emplace(hashOf(all[at].element), at);
  const auto [first, last] = outcome.positions.equal_range(hashOf(element));
  const auto found = std::find_if(first, last, [&](const auto& entry) { return isSame(all[entry.second]); });
  return found == last ? nullptr : &all[found->second];
}

void overrideInterface(Declaration& earlier, const Declaration& later) {
  for (const auto attribute : {&Element::target, &Element::version, &Element::contingency, &Element::role}) {
    if (!(later.element.*attribute).empty()) earlier.element.*attribute = later.element.*attribute;
  }
  if (later.element.target.empty() && later.element.version.empty()) return;
  earlier.origin = later.origin;
  earlier.element.line = later.element.line;
}

/// The same reference leads to the same version wherever it is made. False if no version is left for it.
bool narrow(std::vector<Pin>& pins, const Pin& pin) {
  const auto same = std::ranges::find_if(pins, [&](const Pin& other) {
    return other.reference.element.target == pin.reference.element.target &&
           other.reference.element.version == pin.reference.element.version;
  });
  if (same == pins.end()) {
    pins.push_back(pin);
    return true;
  }
  std::erase_if(same->versions, [&](std::string_view version) { return !contains(pin.versions, version); });
  return !same->versions.empty();
}

bool merge(Outcome& outcome, const Outcome& later) {
  if (!std::ranges::all_of(later.pins, [&](const Pin& pin) { return narrow(outcome.pins, pin); })) return false;
  outcome.implemented |= later.implemented;
  if (outcome.declarations.empty()) {
    outcome.declarations = later.declarations;
  } else {
    for (const Declaration& declaration : later.declarations) outcome.declare(declaration);
  }
  return true;
}

std::string meaningOf(const Outcome& outcome) {
  std::string meaning(1, outcome.implemented ? 'I' : 'T');
  for (const Declaration& declaration : outcome.declarations) meaning += declaration.meaning();
  return meaning;
}

/// Spells out the pins, but not the versions of the one at `open`.
std::string conditionOf(const Outcome& outcome, std::size_t open) {
  std::string condition;
  for (std::size_t at = 0; at < outcome.pins.size(); ++at) {
    condition += outcome.pins[at].reference.meaning();
    if (at == open) continue;
    for (const std::string_view version : outcome.pins[at].versions) condition.append(version).push_back(' ');
  }
  return condition;
}

void joinAlongPin(std::vector<Outcome>& outcomes, std::size_t open) {
  std::unordered_map<std::string, std::size_t> positions;
  std::vector<Outcome> joined;
  for (Outcome& outcome : outcomes) {
    const auto [position, isNew] = positions.emplace(outcome.identity + conditionOf(outcome, open), joined.size());
    if (isNew) {
      joined.push_back(std::move(outcome));
    } else if (open < outcome.pins.size()) {
      for (const auto version : outcome.pins[open].versions) {
        appendOnce(joined[position->second].pins[open].versions, version);
      }
    }
  }
  outcomes = std::move(joined);
}

}  // namespace

std::string Declaration::meaning() const {
  std::string text{'\n', static_cast<char>('a' + static_cast<int>(element.kind)), static_cast<char>(element.by)};
  for (const auto* field : {&element.target, &element.version, &element.contingency, &element.name, &element.role}) {
    text.append(*field).push_back('\t');
  }
  return text;
}

void Outcome::declare(const Declaration& declaration) {
  Declaration* earlier = findEarlier(*this, declaration);
  if (earlier == nullptr) {
    declarations.push_back(declaration);
  } else if (declaration.element.isInterface()) {
    overrideInterface(*earlier, declaration);
  } else {
    earlier->shapesOwner |= declaration.shapesOwner;
  }
}

void Outcomes::declare(const Declaration& declaration) {
  for (Outcome& outcome : list) outcome.declare(declaration);
}

void Outcomes::absorb(const Outcomes& later) {
  avoidsCycle |= later.avoidsCycle;
  truncated |= later.truncated;
  std::vector<Outcome> product;
  for (Outcome& outcome : list) {
    for (const Outcome& addition : later.list) {
      if (!product.empty() && product.size() >= mostOutcomes()) {
        truncated = true;
        break;
      }
      const bool isLastUse = &addition == &later.list.back();
      product.push_back(isLastUse ? Outcome(std::exchange(outcome, {})) : outcome);
      if (!merge(product.back(), addition)) product.pop_back();
    }
  }
  list = std::move(product);
}

void Outcomes::settle() {
  std::size_t mostPins = 0;
  for (Outcome& outcome : list) {
    outcome.identity = meaningOf(outcome);
    mostPins = std::max(mostPins, outcome.pins.size());
  }
  const auto differs = [&](const Outcome& outcome) { return outcome.identity != list.front().identity; };
  if (!avoidsCycle && !truncated && !list.empty() && std::ranges::none_of(list, differs)) {
    list.resize(1);
    list.front().pins.clear();
    return;
  }
  for (std::size_t open = mostPins; open-- > 0;) joinAlongPin(list, open);
  for (Outcome& outcome : list) outcome.identity += conditionOf(outcome, noPin);
}

}  // namespace farsolve
