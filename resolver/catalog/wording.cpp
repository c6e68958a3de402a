#include "resolver/catalog/wording.hpp"

#include <fmt/format.h>

#include <utility>

#include "resolver/catalog/range_wording.hpp"
#include "resolver/model/text.hpp"

namespace farsolve {
namespace {

std::string inPlaceOf(std::size_t lines) {
  return fmt::format("… {} more line{} (--json has all)", lines, lines == 1 ? "" : "s");
}

/// A long line, such as a break with the calls that lead to it, keeps only its first clause if the summary has it all.
void abridgeRepetition(std::string& line, std::string_view summary) {
  constexpr std::size_t longLine = 120;
  const std::size_t colon = line.size() > longLine ? line.find(": ") : std::string::npos;
  if (colon != std::string::npos && summary.find(line) != std::string_view::npos)
    line.replace(colon, std::string::npos, ", as said above");
}

std::string nounOf(const Atom& atom) {
  if (atom.space == interfaceSpace) return "interface";
  if (atom.space == javaPackageSpace) return "package";
  if (atom.space == importSpace) return "Java package";
  if (atom.space == bundleSpace) return "bundle";
  if (atom.space == hostSpace) return "host";
  if (atom.space == environmentSpace) return "execution environment";
  return namesPackages(atom.space) && !atom.name.empty() ? "" : "capability " + atom.space;
}

std::string subjectOf(const Atom& atom) { return std::string(trimmed(nounOf(atom) + " " + atom.name)); }

}  // namespace

std::string listOf(const std::vector<std::string>& items, std::size_t most, std::string_view last) {
  if (items.size() <= 1) return items.empty() ? "" : items.front();
  const std::size_t leading = std::min(items.size(), most) - 1;
  const std::string rest = items.size() > most ? fmt::format("{} more", items.size() - leading) : items.back();
  return fmt::format("{} {} {}", fmt::join(std::span(items).first(leading), ", "), last, rest);
}

std::string foldVersions(const Catalog& catalog, std::string_view name, VersionOrder order,
                         std::vector<std::string_view> versions, Folding folding) {
  sortUnique(versions);
  std::ranges::stable_sort(versions, [&](auto left, auto right) { return compareVersions(order, left, right) < 0; });
  const std::vector<PackageId> known = catalog.named(name);
  const auto placeOf = [&](std::string_view version) {
    return std::ranges::find(known, version, [&](PackageId id) { return catalog[id].version(); });
  };
  const auto shown = [&](std::string_view version) {
    if (version.empty() && versions.size() > 1) return std::string_view("unversioned");
    return placeOf(version) == known.end() ? version : catalog[*placeOf(version)].shownVersion();
  };
  if (versions.size() <= 1) return std::string(versions.empty() ? "" : shown(versions.front()));
  const bool hasGaps = placeOf(versions.front()) - placeOf(versions.back()) + 1 != std::ssize(versions);
  if (folding == Folding::brief && versions.size() > 2 && versions.size() == known.size()) return "";
  const std::string ends =
      fmt::format("{} {} {}", shown(versions.front()), versions.size() == 2 ? "and" : "to", shown(versions.back()));
  const bool isCounted = versions.size() > 2 && (folding != Folding::brief || hasGaps);
  if (folding == Folding::bracketed)
    return fmt::format("({}{})", ends, isCounted ? fmt::format(", {} versions", versions.size()) : "");
  return isCounted ? fmt::format("{} ({} versions)", ends, versions.size()) : ends;
}

std::string foldPackages(const Catalog& catalog, std::vector<PackageId> packages, Folding folding) {
  constexpr std::size_t mostNames = 4;
  catalog.sort(packages);
  if (haveSeveralNames(catalog, packages)) folding = Folding::bracketed;
  std::vector<std::string> names;
  for (std::size_t at = 0; at < packages.size();) {
    const PackageView first = catalog[packages[at]];
    std::vector<std::string_view> versions;
    for (; at < packages.size() && catalog[packages[at]].name() == first.name(); ++at) {
      versions.push_back(catalog[packages[at]].version());
    }
    const bool isPlain = versions.size() == 1 || names.size() >= mostNames;
    names.emplace_back(
        isPlain ? first.label()
                : std::string(trimmed(fmt::format(
                      "{} {}", first.name(), foldVersions(catalog, first.name(), first->order, versions, folding)))));
  }
  return listOf(names, mostNames);
}

bool haveSeveralNames(const Catalog& catalog, std::span<const PackageId> packages) {
  return std::ranges::any_of(packages, [&](PackageId id) { return catalog[id].name() != catalog[packages[0]].name(); });
}

bool takesPlural(const Catalog& catalog, std::span<const PackageId> packages, Folding folding) {
  if (packages.size() < 2) return false;
  const PackageView first = catalog[packages.front()];
  const std::string words = foldPackages(catalog, {packages.begin(), packages.end()}, folding);
  return words != first.name() && words != first.label();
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

std::string_view verbOf(const RequirementRecord& requirement, bool plural) {
  if (requirement.visibility == Visibility::package) return plural ? "import" : "imports";
  if (requirement.visibility == Visibility::host) return plural ? "attach to" : "attaches to";
  return verbOf(requirement.kind, plural);
}

std::vector<Atom> distinctInWords(std::span<const Atom> alternatives) {
  std::vector<Atom> distinct;
  for (const Atom& atom : alternatives) {
    const bool isAlias = namesPackages(atom.space) && atom.filter.empty();
    if (distinct.empty() || !isAlias || atom.name != distinct.back().name || atom.range != distinct.back().range) {
      distinct.push_back(atom);
    }
  }
  return distinct;
}

std::string describe(std::span<const Atom> alternatives) {
  if (alternatives.empty()) return "the impossible";
  std::vector<std::string> words;
  std::string subject;
  for (const Atom& atom : distinctInWords(alternatives)) {
    const std::string before = std::exchange(subject, subjectOf(atom));
    std::string text = subject == before && !atom.range.empty() ? "" : subject;
    if (!atom.range.empty()) text.append(" ").append(atom.range);
    if (!atom.filter.empty()) text.append(" with ").append(atom.filter);
    words.emplace_back(trimmed(text));
  }
  return listOf(words, 5, "or");
}

std::string describe(const Catalog& catalog, const RequirementRecord& requirement) {
  return fmt::format("{} {}", requirement.optional ? "can use" : verbOf(requirement),
                     describe(catalog, catalog.alternatives(requirement.need)));
}

std::string inPlaceOfWish(std::string_view wish) {
  return wish.empty() ? "" : fmt::format(" (in place of the {} that it declares)", wish);
}

std::vector<TreeLine> shortened(std::span<const TreeLine> tree) {
  constexpr std::size_t deepest = 60;
  constexpr std::size_t kept = 10;  // levels at each end
  const std::size_t last = tree.empty() ? 0 : std::ranges::max_element(tree, {}, &TreeLine::depth)->depth;
  if (last <= deepest) return {tree.begin(), tree.end()};
  std::vector<TreeLine> lines;
  std::size_t hidden = 0;
  for (const TreeLine& line : tree) {
    if (line.depth >= kept && line.depth <= last - kept) {
      if (hidden++ == 0) lines.push_back({kept});
      lines.back().text = inPlaceOf(hidden);
      continue;
    }
    hidden = 0;
    lines.push_back(line);
    if (line.depth >= kept) lines.back().depth -= last - 2 * kept;
  }
  return lines;
}

std::vector<TreeLine> shortened(const Reason& reason) {
  constexpr std::size_t widest = 20;
  std::vector<TreeLine> lines;
  std::vector<std::size_t> branches;  // so far, at each depth
  for (auto line = reason.tree.begin(); line != reason.tree.end();) {
    const std::size_t depth = line->depth;
    branches.resize(depth + 1);
    if (depth == 0 || ++branches[depth] <= widest) {
      lines.push_back(*line++);
      abridgeRepetition(lines.back().text, reason.summary);
      continue;
    }
    const auto end = std::find_if(line, reason.tree.end(), [&](const TreeLine& later) { return later.depth < depth; });
    lines.push_back({depth, inPlaceOf(end - line)});
    line = end;
  }
  return shortened(lines);
}

}  // namespace farsolve
