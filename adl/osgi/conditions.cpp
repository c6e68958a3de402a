#include "adl/osgi/conditions.hpp"

#include "adl/osgi/description.hpp"
#include "adl/osgi/spaces.hpp"
#include "adl/text/fields.hpp"
#include "adl/text/target.hpp"

namespace farsolve::osgi {
namespace {

/// Each record is four fields, of which the first is a letter for its kind.
struct Recipe {
  Resource clauses;
  TextMap properties;

  static Recipe parse(std::string_view text) {
    Recipe recipe;
    Clause* clause = nullptr;
    while (!text.empty()) {
      const std::string kind = takeField(text);
      std::string name = takeField(text);
      std::string value = takeField(text);
      const std::string type = takeField(text);
      if (kind == "c" || kind == "r") {
        clause = &(kind == "c" ? recipe.clauses.capabilities : recipe.clauses.requirements).emplace_back(Clause{name});
        std::from_chars(value.data(), value.data() + value.size(), clause->line);
      } else if (kind == "p") {
        recipe.properties[name] = std::move(value);
      } else if (kind == "a" && clause != nullptr) {
        clause->attributes.push_back(readAttribute(std::move(name), type, value));
      } else if (kind == "d" && clause != nullptr) {
        clause->directives[name] = std::move(value);
      } else {
        throw InputError("the conditional clauses of a bundle are damaged");
      }
    }
    return recipe;
  }

  [[nodiscard]] std::string serialised() const {
    std::string text;
    for (const std::vector<Clause>* list : {&clauses.capabilities, &clauses.requirements}) {
      for (const Clause& clause : *list) {
        addFields(text, {list == &clauses.capabilities ? "c" : "r", clause.space, std::to_string(clause.line), ""});
        for (const Attribute& each : clause.attributes)
          addFields(text, {"a", each.name, valueText(each), typeText(each)});
        for (const auto& [name, value] : clause.directives) addFields(text, {"d", name, value, ""});
      }
    }
    for (const auto& [key, value] : properties) addFields(text, {"p", key, value, ""});
    return text;
  }
};

/// Empty for the time of resolving.
std::string timeKeyOf(const Clause& clause) {
  const std::string_view time = clause.directive("effective");
  return time.empty() || time == "resolve" || clause.space == platformSpace ? ""
                                                                            : std::string(effectivePrefix).append(time);
}

/// The default Filter always holds.
Filter conditionOf(const Clause& clause) {
  const std::string_view text = clause.directive(clause.space == platformSpace ? "filter" : conditionDirective);
  return text.empty() ? Filter() : Filter::parse(text);
}

bool counts(const Clause& clause, const TextMap& properties, bool isRequirement) {
  if (const std::string key = timeKeyOf(clause); !key.empty()) {
    const auto time = properties.find(key);
    if (time == properties.end() || (isRequirement && contains(split(time->second, ','), clause.space))) return false;
  }
  return clause.space != platformSpace && conditionOf(clause).matches(properties);
}

Relations relationsUnder(const Recipe& recipe, const Description& package) {
  Description added{.name = package.name, .version = package.version};
  for (const Clause& clause : recipe.clauses.capabilities) {
    if (counts(clause, recipe.properties, false)) addCapabilities(clause, added);
  }
  for (const Clause& clause : recipe.clauses.requirements) {
    if (counts(clause, recipe.properties, true)) added.relations.requirements.push_back(requirementOf(clause));
  }
  return std::move(added.relations);
}

template <class T>
void exchange(std::vector<T>& list, const std::vector<T>& old, const std::vector<T>& added) {
  for (const T& each : old) {
    if (const auto found = std::find(list.rbegin(), list.rend(), each); found != list.rend())
      list.erase(found.base() - 1);
  }
  list.insert(list.end(), added.begin(), added.end());
}

/// Takes out what the package's recipe has added, and puts in what this one does.
bool follow(Description& package, Recipe recipe) {
  std::set<std::string> keys;
  for (const std::vector<Clause>* list : {&recipe.clauses.capabilities, &recipe.clauses.requirements}) {
    for (const Clause& clause : *list) {
      keys.insert(timeKeyOf(clause));
      collectKeys(conditionOf(clause), keys);
    }
  }
  std::erase_if(recipe.properties, [&](const auto& property) { return !keys.contains(property.first); });
  std::string text = recipe.serialised();
  if (text == package.formatData) return false;
  const Relations old = relationsUnder(Recipe::parse(package.formatData), package);
  const Relations added = relationsUnder(recipe, package);
  exchange(package.relations.capabilities, old.capabilities, added.capabilities);
  exchange(package.relations.requirements, old.requirements, added.requirements);
  if (package.defect.starts_with(onlyForPrefix)) package.defect.clear();
  for (const Clause& clause : recipe.clauses.requirements) {
    if (clause.space == platformSpace && package.defect.empty() && !conditionOf(clause).matches(recipe.properties))
      package.defect = onlyFor(conditionOf(clause), recipe.properties);
  }
  package.formatData = std::move(text);
  return true;
}

}  // namespace

TextMap withTargetDefaults(const TextMap& defines) {
  TextMap properties = defines;
  const std::string& system = properties.try_emplace("osgi.os", hostSystem()).first->second;
  properties.insert({{"osgi.ws", system == "win32"    ? "win32"
                                 : system == "macosx" ? "cocoa"
                                                      : "gtk"},
                     {"osgi.arch", hostArchitecture()},
                     {"osgi.nl", "en"}});
  std::erase_if(properties, [](const auto& property) { return property.second.empty(); });
  return properties;
}

bool isConditional(const Clause& clause) {
  return clause.space == platformSpace || !timeKeyOf(clause).empty() || clause.directives.contains(conditionDirective);
}

bool hasConditions(std::string_view format, std::string_view formatData) {
  return !formatData.empty() && (format == formatName || format == unitFormatName);
}

void addConditionals(Description& package, const Resource& clauses) {
  if (clauses.capabilities.empty() && clauses.requirements.empty()) return;
  Recipe recipe = Recipe::parse(package.formatData);
  std::ranges::copy(clauses.capabilities, std::back_inserter(recipe.clauses.capabilities));
  std::ranges::copy(clauses.requirements, std::back_inserter(recipe.clauses.requirements));
  recipe.properties = withTargetDefaults({});
  follow(package, std::move(recipe));
}

bool configure(Description& package, const TextMap& properties) {
  return hasConditions(package.format, package.formatData) &&
         follow(package, {Recipe::parse(package.formatData).clauses, properties});
}

TextMap propertiesOf(const Description& package) {
  return hasConditions(package.format, package.formatData) ? Recipe::parse(package.formatData).properties : TextMap();
}

}  // namespace farsolve::osgi
