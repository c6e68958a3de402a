#include "resolver/explain/statements.hpp"

#include <fmt/format.h>

#include <array>
#include <tuple>

#include "resolver/model/text.hpp"

namespace farsolve {
namespace {

using sat::ClauseId;

/// Tells which clauses say the same thing.
class Topics {
 public:
  /// The rule's type; for a requirement or conflict, whether a variant has it, and its kind; how many others on the
  /// same name come before it; and the names that it is about, or else whatever tells it from others of its type.
  using Key = std::array<std::uint32_t, 4>;

  explicit Topics(const Slice& slice) : slice_(slice), catalog_(slice.task().catalog()) {}

  Key keyOf(const Rule& rule) {
    if (rule.type == Rule::wiring)
      return {rule.type, 0, 0, rule.index - slice_.learnt().wiringConflicts[rule.index].sibling};
    if (rule.type == Rule::installed || rule.type == Rule::held) return {rule.type, 0, 0, rule.package};
    if (rule.type == Rule::shadowed) return {rule.type, 0, 0, catalog_[rule.package]->source};
    if (rule.type == Rule::defect) {
      // The details in brackets name each version's own file.
      const std::string_view defect = catalog_[rule.package].defect();
      return {rule.type, 0, 0, numberOf(std::string(defect.substr(0, defect.find('('))))};
    }
    if (!hasNeed(rule.type)) return {rule.type, 0, 0, rule.index};
    const PackageView package = catalog_[rule.package];
    const RequirementRecord& requirement = package.requirements()[rule.index];
    const std::uint32_t manner = static_cast<std::uint32_t>(requirement.kind) * 2 + (package.isVariant() ? 1 : 0);
    return {rule.type, manner, repeatsBefore(package, rule.index), namesOf(package.segment(), requirement.need)};
  }

  [[nodiscard]] std::string textOf(const Key& key) const {
    if (!hasNeed(key[0])) return fmt::format("{} {}", key[0], key[3]);
    return fmt::format("{} {} {} {}", key[0], key[1], key[2], *texts_[key[3]]);
  }

 private:
  static bool hasNeed(std::uint32_t type) { return type == Rule::requirement || type == Rule::conflict; }

  /// Numbers the lists of names that needs ask for, whatever their ranges.
  std::uint32_t namesOf(const Segment& segment, NeedId need) {
    if (const std::uint32_t known = namesOfNeed_.find(need); known != noId) return known;
    std::string names;
    IdMap seen;
    for (const AtomRecord& atom : segment.atoms[need - segment.firstNeed]) {
      const KeyRecord& key = segment.keys[atom.key];
      if (seen.insert(atom.key).second)
        names.append(segment.text(key.space)).append(":").append(segment.text(key.name)).append("|");
    }
    return namesOfNeed_.insert(need, numberOf(std::move(names))).first;
  }

  std::uint32_t numberOf(std::string text) {
    const auto [entry, isNew] = numbers_.try_emplace(std::move(text), static_cast<std::uint32_t>(texts_.size()));
    if (isNew) texts_.push_back(&entry->first);
    return entry->second;
  }

  /// A package may say two things about one name, such as a lower and an upper bound. This numbers them.
  std::uint32_t repeatsBefore(const PackageView& package, std::uint32_t requirement) {
    if (std::exchange(counted_, package.id()) != package.id()) {
      const Segment& segment = package.segment();
      subjects_.clear();
      for (const RequirementRecord& each : package.requirements()) {
        const auto atoms = segment.atoms[each.need - segment.firstNeed];
        const std::uint64_t name = atoms.empty() ? noId : atoms.front().key;
        subjects_.emplace_back(name << 8U | static_cast<std::uint8_t>(each.kind), subjects_.size());
      }
      std::sort(subjects_.begin(), subjects_.end());
      repeats_.assign(subjects_.size(), 0);
      for (std::size_t at = 1; at < subjects_.size(); ++at) {
        if (subjects_[at].first == subjects_[at - 1].first)
          repeats_[subjects_[at].second] = repeats_[subjects_[at - 1].second] + 1;
      }
    }
    return repeats_[requirement];
  }

  const Slice& slice_;
  const Catalog& catalog_;
  IdMap namesOfNeed_;
  std::unordered_map<std::string, std::uint32_t> numbers_;
  std::vector<const std::string*> texts_;
  PackageId counted_ = noId;  // the clauses of a package come together
  std::vector<std::pair<std::uint64_t, std::size_t>> subjects_;
  std::vector<std::uint32_t> repeats_;
};

/// Gives each version and variant of the names that the suspects speak of one number for its name.
IdMap suspectNames(const Slice& slice, std::span<const ClauseId> suspects) {
  const Catalog& catalog = slice.task().catalog();
  IdMap names;
  for (const ClauseId clause : suspects) {
    const PackageId first = slice.rule(clause).package;
    if (first == noId || !names.insert(first, first).second) continue;
    const PackageView package = catalog[first];
    const bool hasVersions = catalog.mayHaveNamesake(catalog[package->owner]);
    for (const PackageId owner : hasVersions ? catalog.named(package.name()) : std::vector{package->owner}) {
      for (PackageId id = owner; id <= owner + catalog[owner]->variants; ++id) names.insert(id, first);
    }
  }
  return names;
}

/// Lower is earlier. Statements of one rank keep the order of their first clauses.
std::size_t rankOf(const Slice& slice, const Probe& probe, const Rule& rule) {
  if (rule.type == Rule::requested) {
    return static_cast<std::size_t>(std::ranges::find(probe.wanted, &slice.target(rule.index)) - probe.wanted.begin());
  }
  constexpr std::array last{Rule::wiring, Rule::conflict, Rule::nogood, Rule::oneVersion};
  const auto* place = std::ranges::find(last, rule.type);
  return probe.wanted.size() + (place == last.end() ? 0 : 1 + static_cast<std::size_t>(place - last.begin()));
}

}  // namespace

std::vector<Statement> statementsOf(const Slice& slice, const Probe& probe, std::span<const ClauseId> suspects) {
  const IdMap names = suspectNames(slice, suspects);
  const auto nameOf = [&](const Rule& rule) { return rule.package == noId ? noId - 1 : names.find(rule.package); };
  Topics topics(slice);
  std::map<std::pair<std::uint32_t, Topics::Key>, std::vector<ClauseId>> cited;
  const auto isInProbe = [&](const Rule& rule) {
    if (rule.type == Rule::requested) return contains(probe.wanted, &slice.target(rule.index));
    return rule.type != Rule::oneVersion || rule.index != Rule::byUpgrade ||
           contains(probe.loneNames, slice.task().catalog()[rule.package].name());
  };
  for (const ClauseId clause : suspects) {
    const Rule& rule = slice.rule(clause);
    if (rule.type != Rule::structure && isInProbe(rule)) cited[{nameOf(rule), topics.keyOf(rule)}];
  }
  for (ClauseId clause = 0; clause < slice.formula().clauses(); ++clause) {
    const Rule& rule = slice.rule(clause);
    if (rule.type == Rule::structure || nameOf(rule) == noId) continue;
    if (const auto found = cited.find({nameOf(rule), topics.keyOf(rule)}); found != cited.end())
      found->second.push_back(clause);
  }

  std::vector<std::tuple<std::size_t, ClauseId, const Topics::Key*, std::vector<ClauseId>*>> order;
  order.reserve(cited.size());
  for (auto& [key, clauses] : cited) {
    order.emplace_back(rankOf(slice, probe, slice.rule(clauses.front())), clauses.front(), &key.second, &clauses);
  }
  std::sort(order.begin(), order.end());
  std::vector<Statement> statements;
  statements.reserve(order.size());
  for (const auto& [rank, first, key, clauses] : order)
    statements.push_back({std::move(*clauses), topics.textOf(*key)});
  return statements;
}

bool meansOneVersion(const Catalog& catalog, const Rule& rule) {
  if (rule.type != Rule::conflict) return rule.type == Rule::oneVersion;
  const PackageView package = catalog[rule.package];
  const auto matches = catalog.matches(package.requirements()[rule.index].need);
  const auto isNamesake = [&](Match match) { return catalog[match.package].name() == package.name(); };
  return std::ranges::all_of(matches, isNamesake) && matches.size() + 1 >= catalog.named(package.name()).size() &&
         std::ranges::all_of(catalog.named(package.name()), [&](PackageId id) {
           return id == package->owner ||
                  std::ranges::any_of(matches, [&](Match match) { return match.package == id; });
         });
}

void joinBounds(const Slice& slice, std::vector<Statement>& statements) {
  const Catalog& catalog = slice.task().catalog();
  std::set<std::string_view> loneNames;
  for (const Statement& statement : statements) {
    const Rule& rule = slice.rule(statement.clauses.front());
    if (meansOneVersion(catalog, rule) && (rule.type == Rule::conflict || rule.index != Rule::bySingleton))
      loneNames.insert(catalog[rule.package].name());
  }
  if (loneNames.empty()) return;
  std::map<std::pair<std::string_view, std::string>, Statement*> firsts;
  for (Statement& statement : statements) {
    const Rule& rule = slice.rule(statement.clauses.front());
    if (rule.type != Rule::requirement || catalog[rule.package].isVariant()) continue;
    const RequirementRecord& requirement = catalog[rule.package].requirements()[rule.index];
    const std::vector<Atom> atoms = catalog.alternatives(requirement.need);
    const auto isLone = [&](const Atom& atom) {
      return namesPackages(atom.space) && atom.name == atoms.front().name && loneNames.contains(atom.name);
    };
    if (atoms.empty() || !std::ranges::all_of(atoms, isLone)) continue;
    statement.topic = fmt::format("{} {}", static_cast<int>(requirement.kind), atoms.front().name);
    const auto [first, isNew] = firsts.try_emplace({catalog[rule.package].name(), statement.topic}, &statement);
    if (isNew) continue;
    std::vector<ClauseId>& clauses = first->second->clauses;
    std::ranges::copy(std::exchange(statement.clauses, {}), std::back_inserter(clauses));
    std::sort(clauses.begin(), clauses.end());
  }
  std::erase_if(statements, [](const Statement& statement) { return statement.clauses.empty(); });
}

}  // namespace farsolve
