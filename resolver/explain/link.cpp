#include "resolver/explain/link.hpp"

#include <fmt/format.h>

#include <array>

#include "resolver/catalog/wording.hpp"
#include "resolver/explain/wiring_wording.hpp"
#include "resolver/model/text.hpp"

namespace farsolve {

Link::Link(const Slice& slice, const Core& core, std::span<const sat::ClauseId> clauses)
    : slice_(&slice), task_(&slice.task()), core_(&core), rule_(slice.rule(clauses.front())), type_(rule_.type) {
  const Catalog& catalog = task_->catalog();
  IdMap seenSubjects;
  IdMap positions;
  for (const sat::ClauseId clause : clauses) {
    const Rule& rule = slice.rule(clause);
    if (rule.package != noId && seenSubjects.insert(catalog[rule.package]->owner).second)
      subjects_.push_back(catalog[rule.package]->owner);
    if (rule.type == Rule::wiring) conflicts_.push_back(&slice.learnt().wiringConflicts[rule.index]);
    if (rule.type != Rule::requirement && rule.type != Rule::conflict) continue;
    const auto [position, isNew] = positions.insert(rule.package, static_cast<std::uint32_t>(needs_.size()));
    if (isNew) needs_.push_back({rule.package, {}});
    appendOnce(needs_[position].second, catalog[rule.package].requirements()[rule.index].need);
  }
  collectObjects(clauses);
  collectAlternatives();
  const auto isNamesake = [&](PackageId id) { return catalog[id].name() == catalog[rule_.package].name(); };
  const auto isAlsoSubject = [&](PackageId id) { return isNamesake(id) && seenSubjects.has(id); };
  if (type_ == Rule::conflict && (meansOneVersion(catalog, rule_) || std::ranges::all_of(objects_, isAlsoSubject)))
    type_ = Rule::oneVersion;
}

void Link::collectObjects(std::span<const sat::ClauseId> clauses) {
  const Catalog& catalog = task_->catalog();
  IdMap seen;
  IdMap seenPrefixes;
  std::set<std::vector<NeedId>> seenNeeds;
  const auto add = [&](PackageId id) {
    if (id != noId && seen.insert(catalog[id]->owner).second) objects_.push_back(catalog[id]->owner);
  };
  for (const WiringConflict* conflict : conflicts_) {
    add(conflict->ownExporter);
    add(conflict->impliedExporter);
  }
  auto own = needs_.begin();
  for (const sat::ClauseId clause : clauses) {
    const Rule& rule = slice_->rule(clause);
    if (rule.type != Rule::requirement) {
      std::ranges::for_each(slice_->optionsOf(clause), add);
    } else if (own != needs_.end() && own->first == rule.package) {
      // The same needs have the same options. One package has to meet all of a version's.
      const std::vector<NeedId>& needs = (own++)->second;
      if (!seenNeeds.insert(needs).second && !task_->installedOnly) continue;
      const std::vector<PackageId> options = slice_->optionsOf(clause);
      std::vector<PackageId> common = options;
      for (const NeedId need : std::span(needs).subspan(1)) {
        IdMap matching;
        for (const Match match : catalog.matches(need)) matching.insert(match.package);
        std::erase_if(common, [&](PackageId id) { return !matching.has(id); });
      }
      std::ranges::for_each(common.empty() ? options : common, add);
    }
    if (rule.type != Rule::conflict && rule.type != Rule::nogood) continue;
    for (const sat::Literal literal : slice_->formula()[clause].subspan(1)) {
      for (sat::Var var = sat::varOf(literal); var != noId && seenPrefixes.insert(var).second;) {
        const auto [rival, below] = slice_->prefixOf(var);
        if (core_->reached.has(rival)) add(rival);
        var = below;
      }
    }
  }
}

void Link::collectAlternatives() {
  if (type() == Rule::requested) alternatives_.push_back(target().atom);
  constexpr std::size_t mostNeeds = 3;
  std::vector<NeedId> needs;
  IdMap seen;
  for (const auto& [id, own] : needs_) {
    std::ranges::copy_if(own, std::back_inserter(needs), [&](NeedId need) { return seen.insert(need).second; });
  }
  if (needs.size() > mostNeeds) needs = {needs.front(), needs.back()};
  for (const NeedId need : needs) {
    for (const Atom& atom : task_->catalog().alternatives(need)) appendOnce(alternatives_, atom);
  }
}

const RequirementRecord& Link::requirement() const {
  return task_->catalog()[rule_.package].requirements()[rule_.index];
}

std::string Link::need() const {
  const Catalog& catalog = task_->catalog();
  if (type() == Rule::requested) return describe(catalog, alternatives_);
  // What a version conflicts with must not be widened, so only the victims that the proof has are named.
  if (type() == Rule::conflict && isFolded()) return foldPackages(catalog, objects_) + ", depending on its version";
  return foldNeeds(catalog, needs_, core_->contested);
}

std::string Link::wishNote() const {
  if (type() != Rule::requirement || alternatives_.empty()) return "";
  const Catalog& catalog = task_->catalog();
  const auto wishOf = [&](PackageId id) { return task_->context->wishOf(catalog[id], alternatives_.front().name); };
  const std::string wish = wishOf(rule_.package);
  if (wish.empty() || std::ranges::count(alternatives_, wish, &Atom::range) > 0) return "";
  if (std::ranges::any_of(objects_, [&](PackageId id) { return catalog[id].version() == wish; })) return "";
  const bool isShared = std::ranges::all_of(subjects_, [&](PackageId id) { return wishOf(id) == wish; });
  return inPlaceOfWish(isShared ? wish : "versions");
}

bool Link::isFolded() const {
  return std::ranges::any_of(needs_, [&](const auto& each) { return each.second != needs_.front().second; });
}

std::string Link::sourceOrder(bool plural) const {
  const Catalog& catalog = task_->catalog();
  const std::vector<std::string>& sources = task_->context->sourceNames;
  const PackageView package = catalog[rule_.package];
  const std::string_view its = plural ? "their" : "its";
  std::size_t owner = package->source;
  for (const PackageId id : catalog.named(package.name())) owner = std::min<std::size_t>(owner, catalog[id]->source);
  if (package->source >= sources.size() || owner == package->source)
    return fmt::format("a later source than the one that owns {} name", its);
  return fmt::format("{}, while {} name belongs to the earlier source {}", sources[package->source], its,
                     sources[owner]);
}

std::string Link::predicate() const { return predicate(haveSeveralNames(task_->catalog(), subjects_)); }

std::string Link::predicate(bool plural) const {
  const Catalog& catalog = task_->catalog();
  const std::string is = plural ? "are" : "is";
  switch (type()) {
    case Rule::requirement:
    case Rule::conflict: {
      const bool takesAny = alternatives_.size() == 1 && alternatives_.front().range.empty();
      return fmt::format("{} {}{}", verbOf(requirement(), plural), need(), takesAny ? "" : wishNote());
    }
    case Rule::installed:
      return "is installed";
    case Rule::held: {
      const std::string& within = task_->context->installed[task_->installedAt.find(rule_.package)].within;
      return within.empty() ? "is held" : "is held within " + within;
    }
    case Rule::removal:
      return is + " to be removed";
    case Rule::frozen:
      return fmt::format("would change {}, which is held", catalog[rule_.index].label());
    case Rule::excluded:
      return fmt::format("{} ruled out by --exclude {}", is, task_->policy.exclude[rule_.index]);
    case Rule::withdrawn:
      return fmt::format("{} taken away by --without {}", is, task_->without[rule_.index]);
    case Rule::outOfRange:
      return fmt::format("{} outside the range of {}", is, task_->wanted[rule_.index].text);
    case Rule::shadowed:
      return is + " in " + sourceOrder(plural);
    case Rule::defect:
      // A reader words a defect for one package.
      return fmt::format("{}{}", plural ? "are unusable: each " : "", catalog[rule_.package].defect());
    default:
      return sentence();
  }
}

std::string Link::sentence() const {
  const Catalog& catalog = task_->catalog();
  if (type() == Rule::nogood) return nogood().text;
  if (type() == Rule::wiring) return describeWiringConflicts(catalog, conflicts_);
  if (type() == Rule::requested) {
    if (target().role == Target::narrowedByBest) return "--best insists on " + foldPackages(catalog, objects_);
    if (target().role != Target::floor)
      return need() + (target().role == Target::wish ? " is the upgrade" : " is requested");
    return fmt::format("the plan keeps {}{}", catalog[target().candidates.back()].label(),
                       objects_.size() > 1 ? " or better" : "");
  }
  if (type() != Rule::oneVersion)
    return foldPackages(catalog, subjects_) + " " + predicate(takesPlural(catalog, subjects_));
  const std::string_view name = catalog[rule_.package].name();
  if (rule_.type == Rule::conflict) return fmt::format("only one version of {} can be installed", name);
  if (rule_.index == Rule::byFlag) return fmt::format("--versions single allows only one version of {}", name);
  if (rule_.index == Rule::bySingleton) return fmt::format("{} is a singleton, so it can have only one version", name);
  if (rule_.index == Rule::byUpgrade) return fmt::format("an upgrade leaves one version of {}", name);
  const std::vector<PackageId> versions = catalog.named(name);
  if (!catalog[versions.back()].version().empty()) return fmt::format("only one version of {} can be installed", name);
  return fmt::format("{} without a version cannot stand beside another {}", name, name);
}

std::vector<TreeLine> Link::chains() const {
  return conflicts_.empty() ? std::vector<TreeLine>() : chainsOf(task_->catalog(), *conflicts_.front());
}

NearMisses Link::nearMisses() const {
  const std::pair<const std::string, std::string>* order = nullptr;
  if (type() == Rule::requirement) {
    order = task_->providerOrder(rule_.package, requirement().need);
  } else if (const Atom& atom = alternatives_.front();
             !atom.space.empty() && task_->policy.providers.contains(atom.name)) {
    order = &*task_->policy.providers.find(atom.name);
  }
  return findNearMisses(*task_, alternatives_, objects_, order);
}

Where Link::where() const {
  if (rule_.type != Rule::requirement && rule_.type != Rule::conflict) return {};
  return task_->catalog()[rule_.package].origin(requirement());
}

Graph::Style Link::style() const {
  if (type() == Rule::conflict || type() == Rule::nogood) return Graph::Style::conflict;
  return type() == Rule::requirement && requirement().kind == Kind::loose ? Graph::Style::loose : Graph::Style::strong;
}

Fact Link::fact() const {
  constexpr std::array<std::string_view, Rule::defect + 1> kinds{
      "",       "requested", "installed", "held",     "requirement", "conflict",     "one-version",  "",
      "wiring", "removal",   "held",      "excluded", "withdrawn",   "out-of-range", "source-order", "defect"};
  constexpr std::array<std::string_view, 6> nogoodKinds{"collision",       "cycle",   "obstacle",
                                                        "class-collision", "linkage", "linkage"};
  const std::string_view kind =
      type() == Rule::nogood ? nogoodKinds[static_cast<std::size_t>(nogood().kind)] : kinds[type()];
  Fact fact{std::string(kind), sentence(), where()};
  if ((type() == Rule::requirement || type() == Rule::requested) && objects_.empty()) {
    fact.kind = "unmet";
    fact.text += nearMisses().but;
  }
  return fact;
}

}  // namespace farsolve
