#include <fmt/format.h>

#include <catch2/catch.hpp>

#include "resolver/catalog/segment_builder.hpp"
#include "resolver/model/text.hpp"
#include "resolver/planner/planner.hpp"
#include "resolver/survey/installcheck.hpp"
#include "resolver/survey/queries.hpp"
#include "tests/resolver/trials.hpp"
#include "tests/resolver/world.hpp"

// Random bundles with rival exporters, fragments, split packages and double exports, beside a search through every
// wiring.
namespace farsolve::test {
namespace {

constexpr int bundleCount = 6;
constexpr int hostCount = 4;  // the others may be fragments
constexpr int packageCount = 3;
constexpr int unwired = -1;

struct Import {
  int package = 0;  ///< or, unless it is a package import, a bundle
  Set exporters = 0;
  bool optional = false;
  Visibility visibility = Visibility::package;
};

struct Bundle {
  std::map<int, Set> exports;  ///< to the packages that it uses
  std::vector<Import> imports;
  Set exportedTwice = 0;
  int host = unwired;
};

using Bundles = std::vector<Bundle>;
using Wiring = std::map<int, std::vector<int>>;  ///< for each bundle in it, the provider of each import

Bundles randomBundles(Dice& dice) {
  Bundles bundles(bundleCount);
  std::vector<Set> exporters(packageCount);
  for (int at = 0; at < bundleCount; ++at) {
    for (int package = 0; package < packageCount; ++package) {
      if (dice.below(5) >= 2) continue;
      bundles[at].exports[package] = dice.oneIn(5) ? 0 : (bit(packageCount) - 1) & ~bit(package) & ~bit(dice.below(8));
      if (dice.oneIn(4)) bundles[at].exportedTwice |= bit(package);
      exporters[package] |= bit(at);
    }
  }
  for (int at = 0; at < bundleCount; ++at) {
    for (int package = 0; package < packageCount; ++package) {
      if (exporters[package] == 0 || dice.oneIn(bundles[at].exports.contains(package) ? 2 : 5)) continue;
      Set accepted = 0;
      while (accepted == 0) accepted = exporters[package] & static_cast<Set>(dice.below(1 << bundleCount));
      bundles[at].imports.push_back({package, accepted, dice.oneIn(6)});
    }
    if (at >= hostCount && dice.oneIn(2)) {
      const int host = bundles[at].host = dice.below(hostCount);
      bundles[at].imports.push_back({host, bit(host), false, Visibility::host});
    }
    for (int other = 0; other < hostCount; ++other) {
      if (other == at || other == bundles[at].host || !dice.oneIn(10)) continue;
      bundles[at].imports.push_back(
          {other, bit(other), dice.oneIn(4), dice.oneIn(2) ? Visibility::exports : Visibility::reexport});
    }
  }
  return bundles;
}

std::string nameOf(int bundle) { return fmt::format("b{}", bundle); }

Capability exportOf(int package, int version, Set used) {
  std::vector<int> uses;
  for (int other = 0; other < packageCount; ++other) {
    if (has(used, other)) uses.push_back(other);
  }
  return {.space = std::string(javaPackageSpace),
          .name = std::to_string(package),
          .version = std::to_string(version),
          .uses = fmt::format("{}", fmt::join(uses, ","))};
}

// Each bundle exports under its own number as the version, so a range can pick any set of exporters.
ResolveContext contextOf(const Bundles& bundles) {
  SegmentBuilder builder;
  for (int at = 0; at < bundleCount; ++at) {
    Description bundle{.name = nameOf(at), .version = "1", .wired = true};
    bundle.relations.capabilities.push_back({.space = "bundle", .name = bundle.name});
    if (at < hostCount) bundle.relations.capabilities.push_back({.space = std::string(hostSpace), .name = bundle.name});
    for (const auto& [package, used] : bundles[at].exports) {
      // No import asks for the second export, which has the uses.
      const bool isTwice = has(bundles[at].exportedTwice, package);
      bundle.relations.capabilities.push_back(exportOf(package, at + 1, isTwice ? 0 : used));
      if (isTwice) bundle.relations.capabilities.push_back(exportOf(package, at + 1 + bundleCount, used));
    }
    for (const Import& import : bundles[at].imports) {
      std::vector<std::string> intervals;
      for (int other = 0; other < bundleCount; ++other) {
        if (has(import.exporters, other)) intervals.push_back(fmt::format("[{}]", other + 1));
      }
      const Atom atom = import.visibility == Visibility::package
                            ? Atom{std::string(javaPackageSpace), std::to_string(import.package),
                                   fmt::format("{}", fmt::join(intervals, ","))}
                            : Atom{import.visibility == Visibility::host ? std::string(hostSpace) : "bundle",
                                   nameOf(import.package), ""};
      bundle.relations.requirements.push_back(
          {.alternatives = {atom}, .optional = import.optional, .visibility = import.visibility});
    }
    builder.add(bundle);
  }
  ResolveContext context;
  context.catalog = std::make_shared<Catalog>(std::move(builder).finish());
  context.sourceNames = {"source"};
  return context;
}

class WiringJudge {
 public:
  /// Makes each fragment part of its host.
  WiringJudge(const Bundles& bundles, const Wiring& wiring) : bundles_(bundleCount) {
    const auto spaceOf = [&](int at) { return at == unwired || bundles[at].host == unwired ? at : bundles[at].host; };
    for (const auto& [part, providers] : wiring) {
      Bundle& space = bundles_[spaceOf(part)];
      std::vector<int>& wires = wiring_[spaceOf(part)];
      for (const auto& [package, used] : bundles[part].exports) space.exports[package] |= used;
      for (std::size_t at = 0; at < providers.size(); ++at) {
        if (providers[at] == unwired || bundles[part].imports[at].visibility == Visibility::host) continue;
        space.imports.push_back(bundles[part].imports[at]);
        wires.push_back(spaceOf(providers[at]));
      }
    }
  }

  [[nodiscard]] bool accepts() const {
    return std::ranges::all_of(wiring_,
                               [&](const auto& entry) { return importsAgree(entry.first) && accepts(entry.first); });
  }

 private:
  [[nodiscard]] int importedFrom(int bundle, int package) const {
    for (std::size_t at = 0; at < bundles_[bundle].imports.size(); ++at) {
      const Import& import = bundles_[bundle].imports[at];
      if (import.visibility == Visibility::package && import.package == package) return wiring_.at(bundle)[at];
    }
    return unwired;
  }

  [[nodiscard]] bool importsAgree(int bundle) const {
    for (std::size_t at = 0; at < bundles_[bundle].imports.size(); ++at) {
      const Import& import = bundles_[bundle].imports[at];
      if (import.visibility == Visibility::package && importedFrom(bundle, import.package) != wiring_.at(bundle)[at])
        return false;
    }
    return true;
  }

  [[nodiscard]] Set required(int bundle, Visibility least = Visibility::exports, Set found = 0) const {
    for (std::size_t at = 0; at < bundles_[bundle].imports.size(); ++at) {
      const int provider = wiring_.at(bundle)[at];
      if (bundles_[bundle].imports[at].visibility < least || provider == unwired || has(found, provider)) continue;
      found = required(provider, Visibility::reexport, found | bit(provider));
    }
    return found;
  }

  /// The sources of a package among these bundles, substitutes in the place of withdrawn exports. Each brings the parts
  /// that it requires in turn.
  [[nodiscard]] Set offered(Set bundles, int package, Set sources = 0) const {
    for (int at = 0; at < bundleCount; ++at) {
      if (!has(bundles, at) || !bundles_[at].exports.contains(package)) continue;
      const int source = importedFrom(at, package) == unwired ? at : importedFrom(at, package);
      if (!has(sources, source)) sources = offered(required(source), package, sources | bit(source));
    }
    return sources;
  }

  [[nodiscard]] Set sees(int bundle, int package) const {
    const int from = importedFrom(bundle, package) == unwired ? bundle : importedFrom(bundle, package);
    return offered(bit(from) | required(from), package);
  }

  [[nodiscard]] bool accepts(int bundle) const {
    std::vector<std::pair<int, int>> reached;  // a bundle, and a package as that bundle sees it
    for (int package = 0; package < packageCount; ++package) {
      const int from = importedFrom(bundle, package);
      if (from != unwired && importedFrom(from, package) != unwired && importedFrom(from, package) != from)
        return false;
      if (from != unwired || offered(required(bundle), package) != 0) reached.emplace_back(bundle, package);
    }
    for (std::size_t at = 0; at < reached.size(); ++at) {
      const auto [viewer, package] = reached[at];
      const Set implied = sees(viewer, package);
      const Set own = sees(bundle, package);
      if ((own & ~implied) != 0 && (implied & ~own) != 0) return false;
      for (int source = 0; source < bundleCount; ++source) {
        for (int used = 0; has(implied, source) && used < packageCount; ++used) {
          if (has(bundles_[source].exports.at(package), used)) appendOnce(reached, std::pair(source, used));
        }
      }
    }
    return true;
  }

  Bundles bundles_;
  Wiring wiring_;
};

/// Whether some consistent wiring within `allowed` completes this one.
bool canWire(const Bundles& bundles, const Wiring& wiring, Set allowed) {
  for (const auto& [bundle, providers] : wiring) {
    if (providers.size() == bundles[bundle].imports.size()) continue;
    const Import& import = bundles[bundle].imports[providers.size()];
    for (int provider = unwired; provider < bundleCount; ++provider) {
      if (provider == unwired ? !import.optional : !has(import.exporters & allowed, provider)) continue;
      Wiring next = wiring;
      next[bundle].push_back(provider);
      if (provider != unwired) next[provider];
      if (canWire(bundles, next, allowed)) return true;
    }
    return false;
  }
  if (WiringJudge(bundles, wiring).accepts()) return true;
  for (int fragment = hostCount; fragment < bundleCount; ++fragment) {  // it may mend its host
    if (!has(allowed, fragment) || wiring.contains(fragment) || !wiring.contains(bundles[fragment].host)) continue;
    Wiring next = wiring;
    next[fragment];
    if (canWire(bundles, next, allowed)) return true;
  }
  return false;
}

int numberOf(const std::string& name) { return name[1] - '0'; }

Wiring wiringOf(const Bundles& bundles, const Plan& plan) {
  Wiring wiring;
  for (const Step& step : plan.steps)
    wiring[numberOf(step.name)].assign(bundles[numberOf(step.name)].imports.size(), unwired);
  for (const Wire& wire : plan.wires) wiring.at(numberOf(wire.name)).at(wire.requirement) = numberOf(wire.provider);
  return wiring;
}

void checkRemoval(const Bundles& bundles, ResolveContext context, const Plan& plan, Set members, int victim) {
  context.installed = plan.resolution->after;
  REQUIRE(rootFaults(context).empty());
  const Verdict verdict = resolveOnTrial(context, {.command = Command::remove, .specs = {nameOf(victim)}});
  for (const Step& step : std::get<Plan>(verdict).steps) members &= ~bit(numberOf(step.name));
  Wiring staying;
  for (int at = 0; at < bundleCount; ++at) {
    if (has(members, at)) staying[at];
  }
  REQUIRE(canWire(bundles, staying, members));
}

TEST_CASE("wirings agree with exhaustive search", "[planner]") {
  constexpr Set everything = bit(bundleCount) - 1;
  int refused = 0;
  int total = 0;
  forEachSeed(seedCount(400), {}, [&](unsigned seed) {
    Dice dice(seed);
    const Bundles bundles = randomBundles(dice);
    const ResolveContext context = contextOf(bundles);
    std::vector<std::string> broken;
    for (int root = 0; root < bundleCount; ++root, ++total) {
      CAPTURE(seed, root);
      const Verdict verdict = resolveOnTrial(context, {.specs = {nameOf(root)}});
      REQUIRE(std::holds_alternative<Plan>(verdict) == canWire(bundles, {{root, {}}}, everything));
      if (const auto* problem = std::get_if<Problem>(&verdict)) {
        REQUIRE(std::ranges::count(problem->reasons.at(0).facts, "wiring", &Fact::kind) > 0);
        broken.push_back(nameOf(root));
        ++refused;
        continue;
      }
      const Wiring wiring = wiringOf(bundles, std::get<Plan>(verdict));
      REQUIRE(WiringJudge(bundles, wiring).accepts());
      Set members = 0;
      for (const auto& entry : wiring) members |= bit(entry.first);
      for (const auto& entry : wiring) {
        if (entry.first != root) REQUIRE_FALSE(canWire(bundles, {{root, {}}}, members & ~bit(entry.first)));
      }
      checkRemoval(bundles, context, std::get<Plan>(verdict), members, wiring.begin()->first);
    }
    std::vector<std::string> reported;
    for (const BrokenPackage& package :
         checkSources({context}, {context}, {.policy = {.solver = solverOnTrial()}, .jobs = 1}).broken)
      reported.push_back(package.name);
    REQUIRE(reported == broken);
  });
  CHECK(refused > total / 10);
  CHECK(refused < total * 9 / 10);
}

}  // namespace
}  // namespace farsolve::test
