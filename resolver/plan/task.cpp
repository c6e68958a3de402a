#include "resolver/plan/task.hpp"

#include "resolver/model/lists.hpp"
#include "resolver/model/spec.hpp"
#include "resolver/model/text.hpp"
#include "resolver/plan/selection.hpp"

// Reads the specs of a request against the catalog, and ranks versions and providers under its policy.
namespace farsolve {
namespace {

IdMap matchSpecs(const ResolveContext& context, const std::vector<std::string>& specs) {
  IdMap matched;
  for (std::uint32_t at = 0; at < specs.size(); ++at) {
    for (const PackageId id : findTarget(context, specs[at]).candidates) {
      matched.insert((*context.catalog)[id]->owner, at);
    }
  }
  return matched;
}

/// What other package managers take in a spec, and we do not.
void refuseOtherSpellings(const Atom& atom, const std::string& spec) {
  if (atom.range == "latest") {
    throw InputError("\"" + spec + "\": the name alone installs the newest version, and `farsolve upgrade " +
                     atom.name + "` moves to it");
  }
  if (!contains(atom.name, '*')) return;
  const std::string_view longest = std::ranges::max(split(atom.name, '*'), {}, &std::string_view::size);
  throw InputError("\"" + spec + "\": a spec is no pattern; `farsolve " +
                   (longest.empty() ? "list --available" : "search " + std::string(longest)) + "` shows the names");
}

void checkShape(const Request& request) {
  if (request.specs.empty() && request.policy.overrides.empty() &&
      (request.command == Command::install || request.command == Command::remove)) {
    throw InputError("name at least one package");
  }
  if (!request.specs.empty() && request.command == Command::autoremove)
    throw InputError("autoremove takes no packages");
}

}  // namespace

IdMap installedPositions(const ResolveContext& context) {
  const Catalog& catalog = *context.catalog;
  IdMap owners(context.installed.size());
  std::vector<PackageId> variants;
  for (std::uint32_t at = 0; at < context.installed.size(); ++at) {
    const PackageId id = context.installed[at].id;
    owners.insert(id, at);
    for (PackageId variant = 1; variant <= catalog[id]->variants; ++variant) variants.push_back(id + variant);
  }
  for (const PackageId id : catalog.platforms())
    owners.insert(id, static_cast<std::uint32_t>(context.installed.size()));
  // Variants may meet each other's needs in a cycle, so all hold until shown otherwise.
  for (bool changed = !variants.empty(); changed;) {
    const IdMap holding = positionsOf(variants);
    const auto isThere = [&](PackageId id) { return owners.has(id) || holding.has(id); };
    const auto fails = [&](PackageId id) { return hasUnmetRequirement(catalog, catalog[id], isThere); };
    changed = std::erase_if(variants, fails) > 0;
  }
  for (const PackageId id : variants) owners.insert(id, owners.find(catalog[id]->owner));
  return owners;
}

Target findTarget(const ResolveContext& context, const std::string& spec, const Ranking& ranking) {
  const Catalog& catalog = *context.catalog;
  if (const auto file = context.files.find(spec); file != context.files.end())
    return exactTarget(catalog[file->second], spec);
  Target target{spec, parseSpec(spec, [&](std::string_view name) { return !catalog.named(name).empty(); }), {}};
  if (target.byName()) {
    target.candidates = catalog.named(target.atom.name);
    std::erase_if(target.candidates, [&, range = Range::parse(target.atom.range)](PackageId id) {
      return !range.admits(catalog[id]->order, catalog[id].version());
    });
    for (const PackageId id : target.candidates.empty() ? catalog.named(target.atom.name) : std::vector<PackageId>()) {
      if (catalog[id].writtenVersion() != target.atom.range) continue;
      target.atom.range = catalog[id].version();
      target.candidates = {id};
      break;
    }
    if (target.candidates.empty()) refuseOtherSpellings(target.atom, spec);
  } else {
    for (const Match match : catalog.matches({&target.atom, 1}, ranking)) {
      if (!match.outranked) target.candidates.push_back(match.package);
    }
  }
  return target;
}

Target exactTarget(const PackageView& package, const std::string& text) {
  const std::string name(package.name());
  return {text.empty() ? name : text, {"", name, std::string(package.version())}, {package.id()}};
}

Probe Probe::of(const Task& task) {
  Probe probe;
  for (const Target& target : task.wanted) probe.wanted.push_back(&target);
  return probe;
}

Task::Task(const ResolveContext& context, const Policy& policy, const std::vector<std::string>& without)
    : context(&context),
      policy(policy),
      ranking{policy.strategy == Strategy::oldest, !policy.preReleases, policy.strictSourceOrder},
      deadline(policy.timeoutSeconds),
      installedAt(installedPositions(context)),
      without(without),
      excluded(matchSpecs(context, policy.exclude)),
      withdrawn(matchSpecs(context, without)) {
  if (catalog().seeks(importSpace))
    imports = policy.checkApi == ApiCheck::enforce ? Imports::followed : Imports::ignored;
}

Task::Task(const ResolveContext& context, const Request& request, const sat::Deadline& deadline)
    : Task(context, request.policy, request.hypothesis.without) {
  command = request.command;
  cascade = request.cascade;
  this->deadline = deadline;
  explains = request.explain;
  isInBulk = !request.warnOfBreaks;
  if (imports == Imports::ignored) imports = Imports::followed;
  checkShape(request);
  std::vector<std::string> specs = request.specs;
  if (command == Command::install) specs.insert(specs.end(), policy.overrides.begin(), policy.overrides.end());
  sortUnique(specs);
  for (const std::string& spec : specs) command == Command::install ? want(spec) : addInstalledTarget(spec);
  std::ranges::stable_sort(wanted, {}, [](const Target& target) { return std::string_view(target.atom.name); });
  upgradesAll = command == Command::upgrade && specs.empty();
  for (std::uint32_t at = 0; command == Command::upgrade && at < wanted.size(); ++at) {
    for (const PackageId id : catalog().named(wanted[at].atom.name)) {
      if (!isWanted(id)) outOfRange.insert(id, at);
    }
  }
  if (upgradesAll) {
    for (const Installed& package : context.installed) upgrading.push_back(catalog()[package.id].name());
  }
  sortUnique(upgrading);

  const bool removing = command == Command::remove || command == Command::autoremove;
  installedOnly = removing && cascade != Cascade::replace;
  removesFreely = removing ? cascade == Cascade::needed || cascade == Cascade::all : policy.allowRemove;
}

void Task::want(const std::string& spec) {
  Target& target = wanted.emplace_back(findTarget(*context, spec, ranking));
  std::vector<PackageId>& candidates = target.candidates;
  if (!target.byName()) {
    rankProviders(candidates);
    if (const auto order = policy.providers.find(target.atom.name); order != policy.providers.end()) {
      std::erase_if(candidates, [&](PackageId id) { return catalog()[id].name() != order->second; });
    }
    return;
  }
  if (candidates.size() < 2) return;
  const auto found = std::ranges::find_if(candidates, [&](PackageId id) { return isInstalled(id); });
  const PackageId installed = found == candidates.end() ? noId : *found;
  rankVersions(candidates);
  // Asking again for what is installed is no wish for an older version.
  if (installed != noId && !(ranking.oldestFirst && policy.allowDowngrade)) {
    moveToFront(candidates, [&](PackageId id) {
      return id == installed || compareVersions(catalog()[id], catalog()[installed]) > 0;
    });
  }
  const auto best = std::ranges::find_if(candidates, [&](PackageId id) { return !isRuledOut(id); });
  if (policy.best && best != candidates.end()) {
    candidates = {*best};
    target.role = Target::narrowedByBest;
  }
}

/// The range of an upgrade says where a name is to go. Returns false if that is no way up from what is installed.
bool Task::boundUpgrade(const Target& target) {
  const std::vector<PackageId> versions = catalog().named(target.atom.name);
  const auto isThere = [&](PackageId id) { return isInstalled(id) && !catalog()[id]->platform; };
  const auto newest = std::ranges::find_if(versions, isThere);
  if (newest == versions.end()) return false;
  const PackageView installed = catalog()[*newest];
  const bool isAbove = Range::parse(target.atom.range).sideOf(installed->order, installed.version()) > 0 ||
                       (!target.candidates.empty() && compareVersions(installed, catalog()[target.candidates[0]]) > 0);
  if (isAbove && std::ranges::none_of(target.candidates, isThere)) return false;
  rankVersions(wanted.emplace_back(target).candidates);
  upgrading.push_back(installed.name());
  return true;
}

void Task::addInstalledTarget(const std::string& spec) {
  Target target = findTarget(*context, spec);
  if (command == Command::upgrade && target.byName() && !target.atom.range.empty() && boundUpgrade(target)) return;
  std::erase_if(target.candidates, [&](PackageId id) { return !isInstalled(id) || catalog()[id]->platform; });
  for (PackageId& id : target.candidates) id = catalog()[id]->owner;
  if (target.candidates.empty()) {
    notInstalled.push_back(std::move(target));
  } else if (command == Command::remove) {
    unwanted.push_back(std::move(target));
  } else {
    for (const PackageId id : target.candidates) upgrading.push_back(catalog()[id].name());
  }
}

bool Task::isWanted(PackageId id) const {
  return std::ranges::any_of(wanted, [&](const Target& t) { return t.byName() && contains(t.candidates, id); });
}

bool Task::wantsInstalledName() const {
  return std::ranges::any_of(wanted, [&](const Target& target) {
    return target.byName() &&
           std::ranges::any_of(catalog().named(target.atom.name), [&](PackageId id) { return isInstalled(id); });
  });
}

bool Task::isUpgrading(std::string_view name) const { return std::ranges::binary_search(upgrading, name); }

bool Task::holdAdmits(const Installed& held, PackageId id) const {
  const PackageView package = catalog()[id];
  return id == held.id || (!held.within.empty() && package.name() == catalog()[held.id].name() &&
                           Range::parse(held.within).admits(package->order, package.version()));
}

bool Task::isRuledOut(PackageId id) const {
  return !isInstalled(id) && (excluded.has(id) || withdrawn.has(id) || outOfRange.has(id) || isShadowed(catalog()[id]));
}

void Task::rankVersions(std::vector<PackageId>& versions) const {
  if (ranking.oldestFirst) std::ranges::reverse(versions);
  if (ranking.preReleasesLast) {
    moveToFront(versions, [&](PackageId id) { return !catalog()[id]->preRelease; });
  }
}

/// Each time, the first provider that none of the remaining ones replaces goes next; in a cycle, simply the first.
void Task::demoteReplaced(std::vector<PackageId>& providers) const {
  std::multimap<PackageId, PackageId> replacers;  // by what they replace
  for (const PackageId id : providers) {
    const PackageView package = catalog()[catalog()[id]->owner];
    for (const RequirementRecord& requirement : package.requirements()) {
      if (requirement.kind != Kind::replacement) continue;
      for (const Match match : catalog().matches(requirement.need)) {
        const PackageView old = catalog()[match.package];
        const bool ranksLower = (ranking.preReleasesLast && package->preRelease && !old->preRelease) ||
                                (ranking.earlierSourceFirst && package->source > old->source);
        if (!ranksLower && old.name() != package.name()) replacers.emplace(old->owner, id);
      }
    }
  }
  IdMap placed;
  const auto isFree = [&](PackageId id) {
    const auto [first, last] = replacers.equal_range(catalog()[id]->owner);
    return std::all_of(first, last, [&](const auto& entry) { return placed.has(entry.second); });
  };
  for (auto next = providers.begin(); !replacers.empty() && next != providers.end(); ++next) {
    if (const auto free = std::find_if(next, providers.end(), isFree); free != providers.end())
      std::rotate(next, free, free + 1);
    placed.insert(*next);
  }
}

void Task::rankProviders(std::vector<PackageId>& providers) const {
  if (catalog().hasReplacers()) demoteReplaced(providers);
  for (auto name = policy.prefer.rbegin(); name != policy.prefer.rend(); ++name) {
    moveToFront(providers, [&](PackageId id) { return catalog()[id].name() == *name; });
  }
}

const std::pair<const std::string, std::string>* Task::providerOrder(PackageId owner, NeedId need) const {
  if (policy.providers.empty()) return nullptr;
  owner = catalog()[owner]->owner;
  if (isInstalled(owner) && !isWanted(owner)) return nullptr;
  for (const Atom& atom : catalog().alternatives(need)) {
    if (const auto order = policy.providers.find(atom.name); order != policy.providers.end()) return &*order;
  }
  return nullptr;
}

bool Task::providersFor(PackageId owner, const RequirementRecord& requirement,
                        std::vector<PackageId>& providers) const {
  std::span<const Match> matches = catalog().matches(requirement.need);
  if (matches.size() > 1 && ranking != Ranking{}) {
    std::vector<Match>& known = reranked_[requirement.need];
    if (known.empty()) known = catalog().matches(requirement.need, ranking);
    matches = known;
  }
  // A stand-in that an installed package already leans on stays good when an implementation turns up.
  const bool leansOnStandIn =
      !matches.empty() && matches.back().outranked && isInstalled(owner) &&
      std::ranges::none_of(matches, [&](Match match) { return !match.outranked && isInstalled(match.package); });
  providers.clear();
  for (const Match match : matches) {
    if (match.outranked && !(leansOnStandIn && isInstalled(match.package))) continue;
    if (!installedOnly || isInstalled(match.package)) providers.push_back(match.package);
  }
  if (providers.size() > 1) rankProviders(providers);
  const auto* order = providerOrder(owner, requirement.need);
  if (order != nullptr) std::erase_if(providers, [&](PackageId id) { return catalog()[id].name() != order->second; });
  return !leansOnStandIn && order == nullptr;
}

Task Task::continuedIn(const ResolveContext& after, std::vector<std::string_view> names) const {
  Task next = *this;
  next.context = &after;
  next.installedAt = installedPositions(after);
  next.upgrading = std::move(names);
  sortUnique(next.upgrading);
  return next;
}

}  // namespace farsolve
