#include "resolver/explain/wording.hpp"

#include <fmt/format.h>

#include "resolver/model/text.hpp"

namespace farsolve {

std::string listOf(const std::vector<std::string>& items, std::size_t most, std::string_view last) {
  if (items.size() <= 1) return items.empty() ? "" : items.front();
  const std::size_t leading = std::min(items.size(), most) - 1;
  const std::string rest = items.size() > most ? fmt::format("{} more", items.size() - leading) : items.back();
  return fmt::format("{} {} {}", fmt::join(std::span(items).first(leading), ", "), last, rest);
}

std::string foldVersions(VersionOrder order, std::vector<std::string_view> versions) {
  sortUnique(versions);
  std::ranges::stable_sort(versions, [&](auto left, auto right) { return compareVersions(order, left, right) < 0; });
  if (versions.size() > 1 && versions.front().empty()) versions.front() = "unversioned";
  if (versions.size() <= 2) return fmt::format("{}", fmt::join(versions, " and "));
  return fmt::format("{} to {} ({} versions)", versions.front(), versions.back(), versions.size());
}

std::string foldPackages(const Catalog& catalog, std::vector<PackageId> packages) {
  catalog.sort(packages);
  std::vector<std::string> names;
  for (std::size_t at = 0; at < packages.size();) {
    const PackageView first = catalog[packages[at]];
    std::vector<std::string_view> versions;
    for (; at < packages.size() && catalog[packages[at]].name() == first.name(); ++at) {
      versions.push_back(catalog[packages[at]].version());
    }
    names.emplace_back(trimmed(fmt::format("{} {}", first.name(), foldVersions(first->order, versions))));
  }
  return listOf(names);
}

bool haveSeveralNames(const Catalog& catalog, std::span<const PackageId> packages) {
  return std::ranges::any_of(packages, [&](PackageId id) { return catalog[id].name() != catalog[packages[0]].name(); });
}

std::string_view verbOf(Kind kind, bool plural) {
  switch (kind) {
    case Kind::containment:
      return plural ? "contain" : "contains";
    case Kind::inheritance:
      return plural ? "extend" : "extends";
    case Kind::loose:
      return plural ? "need" : "needs";
    case Kind::conflict:
      return plural ? "conflict with" : "conflicts with";
    case Kind::replacement:
      return plural ? "replace" : "replaces";
    case Kind::plain:
      break;
  }
  return plural ? "require" : "requires";
}

std::string describe(std::span<const Atom> alternatives) {
  if (alternatives.empty()) return "the impossible";
  std::vector<std::string> words;
  for (std::size_t at = 0; at < alternatives.size(); ++at) {
    const Atom& atom = alternatives[at];
    const bool sameName = at > 0 && alternatives[at - 1].name == atom.name && !atom.range.empty();
    const std::string name = sameName ? "" : (atom.space == interfaceSpace ? "interface " : "") + atom.name;
    words.emplace_back(trimmed(name + " " + atom.range));
  }
  return listOf(words, 5, "or");
}

std::string describe(const Catalog& catalog, const RequirementRecord& requirement) {
  return fmt::format("{} {}", requirement.optional ? "can use" : verbOf(requirement.kind),
                     describe(catalog.alternatives(requirement.need)));
}

}  // namespace farsolve
