#include <fmt/format.h>

#include "resolver/catalog/range_wording.hpp"
#include "resolver/catalog/segment_builder.hpp"
#include "resolver/catalog/wording.hpp"
#include "resolver/model/text.hpp"
#include "tests/resolver/dice.hpp"
#include "tests/resolver/trials.hpp"

namespace farsolve::test {
namespace {

constexpr int lastRank = 9;

std::string randomRange(Dice& dice) {
  const int low = 1 + dice.below(lastRank);
  const int high = low + 1 + dice.below(3);
  const std::array<std::string, 9> ranges{fmt::format("{}", low),
                                          fmt::format(">= {}", low),
                                          fmt::format("> {}", low),
                                          fmt::format("<= {}", low),
                                          fmt::format("< {}", low),
                                          fmt::format("!= {}", low),
                                          fmt::format("[{},{})", low, high),
                                          fmt::format("({},{}]", low, high),
                                          fmt::format("(,{}),[{},)", low, high)};
  return ranges[dice.below(ranges.size())];
}

/// Reads the words for one interval back, as a reader would.
bool wordsAdmit(std::string_view words, int version) {
  const std::vector<std::string_view> parts = split(words, ' ');
  const auto number = [&](std::size_t at) { return std::stoi(std::string(parts.at(at))); };
  if (words.starts_with('[') || words.starts_with('('))
    return Range::parse(words).admits(VersionOrder::integer, std::to_string(version));
  if (words.starts_with("newer than")) return version > number(2);
  if (words.starts_with("older than")) return version < number(2);
  if (words.starts_with("strictly between")) return version > number(2) && version < number(4);
  if (words.ends_with("or newer")) return version >= number(0);
  if (words.ends_with("or older")) return version <= number(0);
  if (parts.size() == 3 && parts[1] == "to") return version >= number(0) && version <= number(2);
  return std::ranges::any_of(parts,
                             [&](std::string_view part) { return takeUntil(part, ',') == std::to_string(version); });
}

bool textAdmits(std::string_view text, int version) {
  for (std::size_t end = text.find(", or "); end != std::string_view::npos; end = text.find(", or ")) {
    if (wordsAdmit(text.substr(0, end), version)) return true;
    text.remove_prefix(end + 5);
  }
  return text.empty() || wordsAdmit(text, version);
}

Description versionOf(const std::string& name, int rank, bool hasNumbers) {
  Description package{.name = name, .version = std::to_string(rank), .order = VersionOrder::integer};
  package.relations.capabilities.push_back({"package", name, package.version});
  if (hasNumbers) package.writtenVersion = std::to_string(rank * 10);
  return package;
}

TEST_CASE("a folded requirement admits what its versions admit, and ends where they end") {
  int folded = 0;
  forEachSeed(seedCount(1500), {}, [&](unsigned seed) {
    Dice dice(seed);
    const bool hasNumbers = dice.oneIn(2);
    SegmentBuilder builder;
    for (int rank = 1; rank <= lastRank; ++rank) {
      if (rank == 5 || !dice.oneIn(4)) builder.add(versionOf("lib", rank, hasNumbers));
    }
    std::vector<std::string> ranges;
    for (int rank = 2 + dice.below(4); rank > 0; --rank) {
      Description app = versionOf("app", rank, false);
      for (int count = 1 + dice.oneIn(3); count > 0; --count)
        app.relations.requirements.push_back({{{"package", "lib", ranges.emplace_back(randomRange(dice))}}});
      builder.add(app);
    }
    const Catalog catalog(std::move(builder).finish());
    const std::vector<PackageId> libs = catalog.named("lib");
    NeedsByVersion needs;
    IdMap admitted;
    for (const PackageId id : catalog.named("app")) {
      std::vector<NeedId>& own = needs.emplace_back(id, std::vector<NeedId>()).second;
      for (const RequirementRecord& requirement : catalog[id].requirements()) own.push_back(requirement.need);
      bool isMet = false;
      for (const PackageId lib : libs) {
        const auto meets = [&](NeedId need) {
          return std::ranges::any_of(catalog.matches(need), [&](Match match) { return match.package == lib; });
        };
        if (std::ranges::all_of(own, meets)) admitted.insert(lib);
        isMet |= std::ranges::all_of(own, meets);
      }
      if (!isMet && own.size() > 1) return;
    }
    const std::string text = foldNeeds(catalog, needs, positionsOf(libs));
    CAPTURE(seed, ranges, text);
    if (text == "lib of the same version" ||
        std::ranges::all_of(needs, [&](const auto& each) { return each.second == needs[0].second; }))
      return;
    const std::string_view bounds = trimmed(std::string_view(text).substr(3));
    const bool isExact = std::ranges::count(bounds, ',') == 0 ? split(bounds, ' ').size() < 5 : false;
    for (const PackageId lib : libs) {
      const bool isPrinted = textAdmits(bounds, std::stoi(std::string(catalog[lib].shownVersion())));
      CAPTURE(catalog[lib].label());
      REQUIRE((admitted.has(lib) ? isPrinted : !isPrinted || !isExact));
    }
    ++folded;
  });
  CHECK(folded > 800);
}

TEST_CASE("versions that move in lockstep are said to, and lists of names cannot be misread") {
  SegmentBuilder builder;
  for (int rank = 1; rank <= 3; ++rank) {
    Description app = versionOf("app", rank, true);
    app.relations.requirements.push_back({{{"package", "lib", std::to_string(rank)}}});
    builder.add(app);
    builder.add(versionOf("lib", rank, true));
  }
  const Catalog catalog(std::move(builder).finish());
  const std::vector<PackageId> apps = catalog.named("app");
  const std::vector<PackageId> libs = catalog.named("lib");
  NeedsByVersion needs;
  for (const PackageId id : apps) needs.push_back({id, {catalog[id].requirements().front().need}});
  CHECK(foldNeeds(catalog, needs, {}) == "lib of the same version");
  CHECK(foldPackages(catalog, {apps[0], apps[1], libs[1], libs[2]}) == "app (20 and 30) and lib (10 and 20)");
  CHECK(foldPackages(catalog, apps) == "app 10 to 30 (3 versions)");
  CHECK(foldPackages(catalog, apps, Folding::brief) == "app");
  CHECK(takesPlural(catalog, apps));
  CHECK(!takesPlural(catalog, apps, Folding::brief));
  CHECK(takesPlural(catalog, std::span(apps).first(2), Folding::brief));
  CHECK(!takesPlural(catalog, std::span(apps).first(1)));
}

}  // namespace
}  // namespace farsolve::test
