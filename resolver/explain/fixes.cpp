#include "resolver/explain/fixes.hpp"

#include <fmt/format.h>

#include "resolver/catalog/wording.hpp"
#include "resolver/model/options.hpp"
#include "resolver/model/spec.hpp"
#include "resolver/model/text.hpp"

namespace farsolve {
namespace {

constexpr std::size_t mostFixesOfAKind = 4;

struct Relaxation {
  std::string text;
  std::function<void(Request&)> apply;
};

std::string specOf(const PackageView& package) {
  const bool splits = package.version().empty() || isDigit(package.version().front());
  return splits ? joinVersion(package.name(), package.version())
                : fmt::format("{}@{}", package.name(), package.version());
}

/// The flags that could be loosened, mildest first.
std::vector<Relaxation> relaxationsOf(const ResolveContext& context, const Request& request, const Leads& leads) {
  const Policy& policy = request.policy;
  std::vector<Relaxation> all;
  const auto offer = [&](bool applies, std::string text, std::function<void(Request&)> apply) {
    if (applies) all.push_back({std::move(text), std::move(apply)});
  };
  const bool adding = request.command == Command::install || request.command == Command::upgrade;
  offer(policy.best, "accept an older version", [](Request& r) { r.policy.best = false; });
  offer(policy.singleVersion, "let versions stand side by side", [](Request& r) { r.policy.singleVersion = false; });
  for (const auto& order : policy.providers) {
    offer(true, "accept another provider of " + order.first,
          [&order](Request& r) { r.policy.providers.erase(order.first); });
  }
  for (const std::string& spec : policy.exclude) {
    offer(true, "stop excluding " + spec, [&spec](Request& r) { std::erase(r.policy.exclude, spec); });
  }
  for (const std::string& spec : request.hypothesis.without) {
    offer(true, "keep " + spec, [&spec](Request& r) { std::erase(r.hypothesis.without, spec); });
  }
  offer(policy.strictSourceOrder && context.sourceNames.size() > 1, "let a later source supply the name",
        [](Request& r) { r.policy.strictSourceOrder = false; });
  offer(adding && !policy.allowDowngrade && !context.installed.empty(), "allow a downgrade",
        [](Request& r) { r.policy.allowDowngrade = true; });
  offer(adding && !policy.allowRemove && !context.installed.empty(), "allow a removal",
        [](Request& r) { r.policy.allowRemove = true; });
  offer(contains(leads.nogoodKinds, Nogood::Kind::classCollision), "let the new jar shadow the old",
        [](Request& r) { r.policy.allowCollisions = true; });
  offer(contains(leads.nogoodKinds, Nogood::Kind::collision) && !policy.allowCollisions,
        "let the new files shadow the old", [](Request& r) { r.policy.allowCollisions = true; });
  offer(policy.checkApi == ApiCheck::enforce, "accept classes that do not link",
        [](Request& r) { r.policy.checkApi = ApiCheck::warn; });
  offer(request.command == Command::remove && request.cascade != Cascade::replace, "install other providers",
        [](Request& r) { r.cascade = Cascade::replace; });
  offer(request.command == Command::remove && request.cascade != Cascade::needed, "remove just what is left unmet",
        [](Request& r) { r.cascade = Cascade::needed; });
  return all;
}

class FixFinder {
 public:
  FixFinder(const ResolveContext& context, Request request, Solver& solver, const Leads& leads, const Attempt& attempt)
      : context_(context), request_(std::move(request)), solver_(solver), leads_(leads), attempt_(attempt) {
    request_.policy.chooseProvider = nullptr;
  }

  std::vector<FoundFix> find() && {
    try {
      trySpellings();
      tryFlags();
      tryOtherVersions();
      tryFewerSpecs();
      tryUnhold();
      tryOverride();
    } catch (const sat::OutOfTime&) {
      // The refusal is proven; only further fixes are lost.
    }
    if (!solvesAll_) {
      for (const std::string& advice : leads_.advice) fixes_.push_back({{advice, {}, ""}});
    }
    return std::move(fixes_);
  }

 private:
  bool offer(const Request& altered, std::string text) {
    const std::optional<Plan> plan = attempt_(context_, altered);
    if (!plan) return false;
    std::vector<std::string> args = wordsOf(altered, context_.defaults);
    if (altered.hypothesis.empty() && !request_.hypothesis.empty()) args.insert(args.begin() + 1, "--dry-run");
    std::string effect = effectOf(*plan);
    text.front() = static_cast<char>(text.front() - 'a' + 'A');
    fixes_.push_back({{text + ".", std::move(args), std::move(effect)}, altered});
    return true;
  }

  [[nodiscard]] Request withSpec(const std::string& from, const std::string& to) const {
    Request altered = request_;
    std::ranges::replace(altered.specs, from, to);
    return altered;
  }

  void trySpellings() {
    if (leads_.spellings.empty()) return;
    Request altered = request_;
    for (const auto& [typed, meant] : leads_.spellings) std::ranges::replace(altered.specs, typed, meant);
    solvesAll_ |= offer(altered, "correct the spelling");
  }

  [[nodiscard]] Request relaxed(const std::vector<Relaxation>& relaxations) const {
    Request altered = request_;
    for (const Relaxation& relaxation : relaxations) relaxation.apply(altered);
    return altered;
  }

  void tryFlags() {
    std::vector<Relaxation> relaxations = relaxationsOf(context_, request_, leads_);
    bool found = false;
    for (const Relaxation& relaxation : relaxations) {
      if (fixes_.size() < mostFixesOfAKind) found |= offer(relaxed({relaxation}), relaxation.text);
    }
    solvesAll_ |= found;
    if (found || relaxations.size() < 2 || !attempt_(context_, relaxed(relaxations))) return;
    // Only together: start from all, and give up the most drastic ones first.
    for (std::size_t at = relaxations.size(); at-- > 0;) {
      std::vector<Relaxation> fewer = relaxations;
      fewer.erase(fewer.begin() + static_cast<std::ptrdiff_t>(at));
      if (attempt_(context_, relaxed(fewer))) relaxations = std::move(fewer);
    }
    std::vector<std::string> texts;
    texts.reserve(relaxations.size());
    for (const Relaxation& relaxation : relaxations) texts.push_back(relaxation.text);
    solvesAll_ |= offer(relaxed(relaxations), listOf(texts));
  }

  /// The spec of the version that a plan for the bare name takes.
  std::optional<std::string> workingVersion(const Target& target, const Request& widened) {
    const std::optional<Plan> plan = attempt_(context_, widened);
    if (!plan) return std::nullopt;
    const Catalog& catalog = *context_.catalog;
    for (const Installed& package : plan->resolution->after) {
      const PackageView view = catalog[package.id];
      if (view.name() != target.atom.name || !package.askedFor || !contains(plan->resolution->incoming, package.id))
        continue;
      return specOf(view);
    }
    return std::nullopt;
  }

  void tryOtherVersions() {
    if (request_.command != Command::install) return;
    for (const Target& target : std::span(leads_.targets).first(std::min(leads_.targets.size(), mostFixesOfAKind))) {
      if (!target.byName() || target.atom.range.empty()) continue;
      Request widened = withSpec(target.text, target.atom.name);
      widened.policy.best = false;
      if (const auto spec = workingVersion(target, widened)) {
        solvesAll_ |= offer(withSpec(target.text, *spec), "take another version of " + target.atom.name);
      }
    }
  }

  /// Asks the request's own solver, which is much quicker than an attempt. True if that cannot tell.
  bool mayWorkWithout(const std::vector<std::string>& specs) {
    const Task& task = solver_.task();
    if (task.command != Command::install || task.policy.skipBroken || task.wantsInstalledName()) return true;
    Probe rest = Probe::of(task);
    std::erase_if(rest.wanted, [&](const Target* target) { return contains(specs, target->text); });
    return solver_.allows(rest);
  }

  void tryFewerSpecs() {
    const auto tryWithout = [&](std::span<const Target> targets) {
      Request altered = request_;
      std::vector<std::string> dropped;
      for (const Target& target : targets) {
        const auto isProject = [&](PackageId id) { return solver_.task().catalog()[id].format() == projectFormat; };
        if (std::ranges::any_of(target.candidates, isProject)) continue;
        if (std::erase(altered.specs, target.text) > 0) dropped.push_back(target.text);
      }
      return !dropped.empty() && !altered.specs.empty() && mayWorkWithout(dropped) &&
             offer(altered, "leave out " + listOf(dropped));
    };
    bool found = false;
    for (std::size_t at = 0; at < std::min(leads_.targets.size(), mostFixesOfAKind); ++at) {
      found |= tryWithout({&leads_.targets[at], 1});
    }
    if (!found && leads_.targets.size() > 1) tryWithout(leads_.targets);
  }

  /// A last resort, which leaves the advice standing. An override takes the place of a spec for the same name.
  void tryOverride() {
    if (request_.command != Command::install || leads_.overriders.empty()) return;
    Request altered = request_;
    std::vector<std::string> names;
    for (const PackageId id : leads_.overriders) {
      const PackageView package = solver_.task().catalog()[id];
      std::string spec = specOf(package);
      for (const Target& target : solver_.task().wanted) {
        if (target.atom.name != package.name() || std::erase(altered.specs, target.text) == 0) continue;
        if (target.candidates.size() == 1) spec = target.text;
      }
      appendOnce(altered.policy.overrides, spec);
      appendOnce(names, package.name());
    }
    offer(altered, "set aside the ranges on " + listOf(names));
  }

  void tryUnhold() {
    if (leads_.heldNames.empty()) return;
    const std::optional<Plan> plan = attempt_(withoutHolds(context_, leads_.heldNames), request_);
    if (!plan) return;
    std::vector<std::string> args = leads_.heldNames;
    args.insert(args.begin(), "unhold");
    fixes_.push_back({{"Release the hold, then repeat the command.", std::move(args), effectOf(*plan)}});
    solvesAll_ = true;
  }

  const ResolveContext& context_;
  Request request_;
  Solver& solver_;
  const Leads& leads_;
  const Attempt& attempt_;
  std::vector<FoundFix> fixes_;
  bool solvesAll_ = false;  // some fix gives the user every name that was asked for
};

}  // namespace

std::string effectOf(const Plan& plan) {
  std::map<Action, std::vector<std::string>> by;
  for (const Step& step : plan.steps) {
    const std::string& version = step.writtenVersion.empty() ? step.version : step.writtenVersion;
    const std::string& from = step.writtenFrom.empty() ? step.from : step.writtenFrom;
    const std::string versions = step.action == Action::downgrade ? fmt::format("{} to {}", from, version) : version;
    by[step.action].emplace_back(trimmed(step.name + " " + versions));
  }
  std::vector<std::string> parts;
  for (const auto& [action, packages] : by) {
    if (action == Action::install) parts.push_back(fmt::format("installs {}", packages.size()));
    if (action == Action::upgrade) parts.push_back(fmt::format("upgrades {}", packages.size()));
    if (action == Action::downgrade) parts.push_back("downgrades " + listOf(packages));
    if (action == Action::remove) parts.push_back("removes " + listOf(packages));
  }
  return parts.empty() ? "changes nothing" : fmt::format("{}", fmt::join(parts, "; "));
}

ResolveContext withoutHolds(ResolveContext context, const std::vector<std::string>& names) {
  for (Installed& package : context.installed) {
    if (!contains(names, (*context.catalog)[package.id].name())) continue;
    package.held = false;
    package.within.clear();
  }
  return context;
}

std::vector<FoundFix> findFixes(const ResolveContext& context, const Request& request, Solver& solver,
                                const Leads& leads, const Attempt& attempt) {
  return FixFinder(context, request, solver, leads, attempt).find();
}

}  // namespace farsolve
