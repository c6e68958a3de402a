#include "resolver/explain/cause.hpp"

#include <fmt/format.h>

#include "resolver/catalog/wording.hpp"
#include "resolver/model/limits.hpp"
#include "resolver/model/lists.hpp"
#include "resolver/model/text.hpp"

namespace farsolve {
namespace {

std::vector<PackageId> joined(std::vector<PackageId> first, const std::vector<PackageId>& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

/// Numbers the packages that a proof leads to if each need takes its first provider, one starting point after another.
IdMap bestPath(const std::vector<Link>& links) {
  std::multimap<PackageId, const Link*> bySubject;
  for (const Link& link : links) {
    if (link.type() != Rule::requirement || link.objects().empty()) continue;
    for (const PackageId id : link.subjects()) bySubject.emplace(id, &link);
  }
  std::vector<PackageId> path;
  IdMap positions;
  const auto follow = [&](const Link& link) {
    if (positions.insert(link.objects().front(), path.size()).second) path.push_back(link.objects().front());
  };
  std::size_t at = 0;
  for (const Link& start : links) {
    if (start.type() < Rule::requirement && !start.objects().empty()) follow(start);
    for (; at < path.size(); ++at) {
      for (auto [entry, end] = bySubject.equal_range(path[at]); entry != end; ++entry) follow(*entry->second);
    }
  }
  return positions;
}

class CauseFinder {
 public:
  CauseFinder(const Task& task, const std::vector<Link>& links, const std::vector<PackageId>& subject, bool namesOnly)
      : task_(task), catalog_(task.catalog()), links_(links), subject_(subject), namesOnly_(namesOnly) {
    for (const Link& link : links) {
      ++counts_[link.type()];
      if (link.type() == Rule::installed || link.type() == Rule::held) standings_.emplace(link.subjects(), &link);
    }
  }

  std::vector<Cause> find() && {
    addGaps();
    addBans();
    for (const Link& link : links_) {
      if (link.type() == Rule::conflict) addConflict(link);
      if (link.type() == Rule::oneVersion) addRivalVersions(link);
      if (link.type() != Rule::wiring && link.type() != Rule::nogood) continue;
      const bool isWiring = link.type() == Rule::wiring;
      causes_.push_back({link.sentence(), link.sentence(),
                         isWiring ? "Publish bundles whose imports can agree on one exporter." : link.nogood().advice,
                         joined(link.subjects(), link.objects())});
    }
    if (causes_.empty()) return {};
    if (causes_.size() > 1) {
      std::ranges::stable_sort(causes_, {}, [path = bestPath(links_)](const Cause& cause) {
        std::uint32_t first = cause.packages.empty() ? 0 : noId;
        for (const PackageId id : cause.packages) first = std::min(first, path.find(id));
        return first;
      });
    }
    causes_.front().sentence += constraints() + untried();
    return std::move(causes_);
  }

 private:
  [[nodiscard]] std::string named(const std::vector<PackageId>& packages) const {
    if (!namesOnly_ || packages.size() == 1) return foldPackages(catalog_, packages, Folding::brief);
    std::vector<std::string> names;
    for (const PackageId id : packages) appendOnce(names, catalog_[id].name());
    return listOf(names, 2);
  }

  [[nodiscard]] bool isNamedInPlural(const std::vector<PackageId>& packages) const {
    return namesOnly_ ? haveSeveralNames(catalog_, packages) : takesPlural(catalog_, packages, Folding::brief);
  }

  [[nodiscard]] bool isSubject(const std::vector<PackageId>& packages) const {
    const IdMap given = positionsOf(packages);
    return !packages.empty() && packages.size() == subject_.size() && !haveSeveralNames(catalog_, packages) &&
           std::ranges::all_of(subject_, [&](PackageId id) { return given.has(id); });
  }

  [[nodiscard]] std::string who(const std::vector<PackageId>& packages) const {
    return isSubject(packages) ? "it" : named(packages);
  }

  /// Whether the verb after who() is plural.
  [[nodiscard]] bool isPlural(const std::vector<PackageId>& packages) const {
    return !isSubject(packages) && isNamedInPlural(packages);
  }

  std::string say(const Link& link) {
    if (link.type() == Rule::held || link.type() == Rule::frozen) hasNamedHold_ = true;
    if (link.type() == Rule::requested) return link.sentence();
    return who(link.subjects()) + " " + link.predicate(isPlural(link.subjects()));
  }

  /// The flags and holds that the proof rests on, as far as no cause has named them.
  std::string constraints() {
    std::string text;
    for (const Link& link : links_) {
      if (link.type() == Rule::requirement && !link.objects().empty() && !task_.policy.providers.empty()) {
        const std::string order = link.nearMisses().order;
        if (!order.empty() && namedOrders_.insert(order).second) text += ", and " + order + " allows no other";
      }
      if (link.type() == Rule::held && !hasNamedHold_) text += ", and " + say(link);
    }
    const bool keepsDependents = task_.installedOnly && counts_[Rule::installed] > 0 && !hasNamedHold_;
    return text + (keepsDependents ? ", and --cascade none removes no dependent" : "");
  }

  /// Needs that nothing meets. Packages that miss the same thing share a sentence.
  void addGaps() {
    std::vector<std::pair<const Link*, std::vector<PackageId>>> gaps;
    std::map<std::string, std::size_t> positions;
    for (const Link& link : links_) {
      if (!link.objects().empty() || (link.type() != Rule::requirement && link.type() != Rule::requested)) continue;
      const auto [entry, isNew] = positions.try_emplace(link.need(), gaps.size());
      if (isNew) gaps.push_back({&link, {}});
      std::ranges::copy(link.subjects(), std::back_inserter(gaps[entry->second].second));
    }
    for (const auto& [link, askers] : gaps) {
      const NearMisses misses = link->nearMisses();
      namedOrders_.insert(misses.order);
      if (link->type() == Rule::requested) {
        causes_.push_back({misses.alone, misses.gap, misses.advice});
        continue;
      }
      const RequirementRecord& requirement = catalog_[link->rule().package].requirements()[link->rule().index];
      const std::string_view verb = verbOf(requirement, isPlural(askers));
      const std::string need = link->need() + (askers == link->subjects() ? link->wishNote() : "");
      causes_.push_back({fmt::format("{} {} {}{}", who(askers), verb, need, misses.but), misses.gap, misses.advice,
                         askers, misses.nearest});
    }
  }

  /// Packages that are kept out, each with the need that led to it.
  void addBans() {
    std::vector<const Link*> bans;
    for (const Link& link : links_) {
      if (link.rule().keepsOut()) bans.push_back(&link);
    }
    for (const Link& need : links_) {
      if (bans.empty()) break;
      if (need.type() > Rule::requirement) continue;
      std::vector<std::string> sentences;
      std::vector<std::string> roots;
      std::vector<PackageId> packages;
      std::erase_if(bans, [&, objects = positionsOf(need.objects())](const Link* ban) {
        if (!objects.has(ban->subjects().front())) return false;
        hasNamedHold_ |= ban->type() == Rule::frozen;
        sentences.push_back(need.type() == Rule::requested ? say(*ban) : ban->sentence());
        roots.push_back(ban->sentence());
        packages = joined(packages, ban->subjects());
        return true;
      });
      if (roots.empty()) continue;
      const bool implied = task_.command == Command::remove && need.type() != Rule::requested;
      const std::string sentence = need.type() == Rule::requested ? listOf(sentences, 3)
                                   : implied ? need.type() == Rule::held ? say(need) : need.sentence()
                                             : say(need) + ", but " + listOf(sentences, 3);
      causes_.push_back({sentence, listOf(roots, 3), "", packages});
    }
  }

  /// ", which is installed" and the like, if a cited fact says so of the one package.
  std::string standing(const std::vector<PackageId>& packages) {
    const auto found = standings_.find(packages);
    if (found == standings_.end()) return "";
    hasNamedHold_ |= found->second->type() == Rule::held;
    const bool stuck = found->second->type() == Rule::installed && task_.policy.allowRemove;
    return ", which " + found->second->predicate() + (stuck ? " and may not be downgraded" : "");
  }

  /// A proof about the variants that there are says nothing of those that were never worked out.
  [[nodiscard]] std::string untried() const {
    for (const Link& link : links_) {
      if (link.rule().package == noId) continue;
      const PackageView package = catalog_[link.rule().package];
      if (!package.isVariant() || !package->truncated) continue;
      return fmt::format("; the oldest parents of {} were not tried, being past the limit that {} raises",
                         package.label(), limits::variants.variable);
    }
    return "";
  }

  void addConflict(const Link& link) {
    const std::string_view name = catalog_[link.rule().package].name();
    std::vector<PackageId> victims = link.objects();
    if (haveSeveralNames(catalog_, victims))
      std::erase_if(victims, [&](PackageId id) { return catalog_[id].name() == name; });
    const std::string first = named(link.subjects());
    const std::string second = named(victims);
    const Kind kind = catalog_[link.rule().package].requirements()[link.rule().index].kind;
    Cause cause{"", fmt::format("{} {} {}", first, verbOf(kind, isNamedInPlural(link.subjects())), second),
                fmt::format("Publish a version of {} that works beside {}.", name, second),
                joined(link.subjects(), victims)};
    const bool onlyCause = counts_[Rule::requested] == 1 && counts_[Rule::conflict] == 1 && causes_.empty() &&
                           counts_[Rule::requirement] + 2 == links_.size();
    const bool arePair = !isNamedInPlural(link.subjects()) && !isNamedInPlural(victims);
    if (onlyCause && arePair && !subject_.empty() && !isSubject(link.subjects()) && !isSubject(victims)) {
      cause.sentence = fmt::format("it needs both {} and {}, which conflict", first, second);
    } else {
      const std::string aside = standing(link.subjects());
      const bool needed = onlyCause && isSubject(link.subjects());
      cause.sentence = fmt::format("{}{}{} {} {}{}", who(link.subjects()), aside, aside.empty() ? "" : ",",
                                   verbOf(kind, isPlural(link.subjects())), who(victims),
                                   needed ? ", which it also needs" : standing(victims));
    }
    causes_.push_back(std::move(cause));
  }

  /// A link that leads to versions of a name that can have only one.
  struct Side {
    const Link* link;
    std::vector<PackageId> versions;
    bool isTold = false;

    [[nodiscard]] bool isFixed() const { return link->type() != Rule::requirement; }
    [[nodiscard]] bool isWish() const { return link->type() == Rule::requested && link->target().role == Target::wish; }
    [[nodiscard]] bool excludes(const Side& other) const {
      return std::ranges::none_of(versions,
                                  [given = positionsOf(other.versions)](PackageId id) { return given.has(id); });
    }
  };

  /// What one side of a clash says, after "but".
  std::string objectionOf(const Side& side, const Side& other) {
    const Link& link = *side.link;
    if (link.type() == Rule::requested && link.target().role == Target::asked) {
      const bool isExact = link.target().byName() && side.versions.size() == 1 && !link.target().atom.range.empty();
      const bool isNamed =
          other.link->type() == Rule::requirement && isByName(catalog_, other.link->alternatives(), other.versions);
      return "you asked for " +
             (isExact && isNamed ? std::string(catalog_[side.versions[0]].shownVersion()) : link.need());
    }
    const bool stuck = link.type() == Rule::installed && !task_.policy.allowDowngrade &&
                       compareVersions(catalog_[other.versions.front()], catalog_[link.rule().package]) < 0;
    return say(link) + (stuck ? " and may not be downgraded" : "");
  }

  void addClash(const Link& rule, Side& first, Side& second) {
    first.isTold = second.isTold = true;
    Cause cause{"", rule.sentence(), "", joined(first.link->subjects(), second.link->subjects())};
    if (second.link->type() == Rule::requested && second.link->target().role == Target::floor)
      cause.packages = joined(cause.packages, second.versions);
    if (!first.isFixed()) cause.overrider = second.versions.front();
    if (!first.isFixed() && second.link->type() == Rule::requested && second.link->target().role == Target::asked)
      cause.quotedRequest = &second.link->target();
    if (first.isWish() || second.isWish()) {  // in saying why an upgrade is kept back, the upgrade goes without saying
      cause.sentence = first.isWish() ? objectionOf(second, first) : say(*first.link);
    } else {
      cause.sentence = fmt::format("{}, but {}", first.isFixed() ? objectionOf(first, second) : say(*first.link),
                                   objectionOf(second, first));
    }
    // That a name has one version is plain enough where one of them is settled, and no flag is the reason.
    const Rule& cited = rule.rule();
    const bool isUsual = cited.type == Rule::conflict || cited.index == Rule::byUpgrade ||
                         (cited.index == Rule::byFormat &&
                          !catalog_[catalog_.named(catalog_[cited.package].name()).back()].version().empty());
    if (!isUsual || !second.isFixed()) cause.sentence += ", and " + rule.sentence();
    causes_.push_back(std::move(cause));
  }

  void addRivalVersions(const Link& rule) {
    const std::string_view name = catalog_[rule.rule().package].name();
    std::vector<Side> sides;
    for (const Link& link : links_) {
      if (link.type() > Rule::requirement) continue;
      Side side{&link, link.objects()};
      std::erase_if(side.versions, [&](PackageId id) { return catalog_[id].name() != name; });
      if (!side.versions.empty()) sides.push_back(std::move(side));
    }
    // Each requirement is set against what is settled, if that excludes it, or else against another requirement.
    moveToFront(sides, [](const Side& side) { return !side.isFixed(); });
    const std::size_t before = causes_.size();
    for (Side& side : sides) {
      if (side.isTold) continue;
      const auto opposes = [&](const Side& other) { return side.excludes(other); };
      auto other = std::ranges::find_if(sides, [&](const Side& each) { return each.isFixed() && opposes(each); });
      if (other == sides.end()) other = std::ranges::find_if(sides, opposes);
      if (other != sides.end()) addClash(rule, side, *other);
    }
    if (causes_.size() > before) return;
    Cause cause{"", rule.sentence()};
    std::vector<std::string> parties;
    for (const Side& side : sides) {
      const bool isRequest = side.link->type() == Rule::requested;
      cause.packages = joined(cause.packages, isRequest ? side.versions : side.link->subjects());
      appendOnce(parties, isRequest        ? "the request"
                          : side.isFixed() ? "the root"
                                           : catalog_[side.link->rule().package].name());
    }
    cause.sentence = fmt::format("no one version of {} suits {}", name, listOf(parties, 3));
    if (rule.rule().type == Rule::oneVersion && rule.rule().index == Rule::byFlag)
      cause.sentence += ", and " + rule.sentence();
    causes_.push_back(std::move(cause));
  }

  const Task& task_;
  const Catalog& catalog_;
  const std::vector<Link>& links_;
  const std::vector<PackageId>& subject_;
  bool namesOnly_;
  std::map<Rule::Type, std::size_t> counts_;
  std::map<std::vector<PackageId>, const Link*> standings_;
  std::vector<Cause> causes_;
  std::set<std::string> namedOrders_;
  bool hasNamedHold_ = false;
};

}  // namespace

std::vector<Cause> findCauses(const Task& task, const std::vector<Link>& links, const std::vector<PackageId>& subject,
                              bool namesOnly) {
  return CauseFinder(task, links, subject, namesOnly).find();
}

std::string summarise(const std::vector<Cause>& causes, std::string Cause::*part, std::size_t room) {
  std::string text;
  std::set<std::string_view> seen;
  std::size_t rest = 0;
  for (const Cause& cause : causes) {
    const std::string& clause = cause.*part;
    if (!seen.insert(clause).second) continue;
    if (text.empty() || (rest == 0 && text.size() + clause.size() <= room)) {
      text += (text.empty() ? "" : "; ") + clause;
    } else {
      ++rest;
    }
  }
  return rest == 0 ? text : fmt::format("{} (and {} more cause{})", text, rest, rest == 1 ? "" : "s");
}

}  // namespace farsolve
