#include "resolver/model/version.hpp"

#include <catch2/catch.hpp>
#include <farsolve/error.hpp>
#include <fstream>

#include "resolver/model/options.hpp"
#include "resolver/model/range.hpp"
#include "resolver/model/spec.hpp"
#include "resolver/model/text.hpp"

namespace farsolve {
namespace {

int sign(VersionOrder order, std::string_view left, std::string_view right) {
  const int side = compareVersions(order, left, right);
  return static_cast<int>(side > 0) - static_cast<int>(side < 0);
}

int maven(std::string_view left, std::string_view right) { return sign(VersionOrder::maven, left, right); }

std::string admitted(std::string_view range) {
  std::string versions;
  for (const std::string_view version : {"", "1", "1.5", "2-rc1", "2.0", "3"}) {
    if (Range::parse(range).admits(VersionOrder::maven, version)) versions.append("|").append(version);
  }
  return versions;
}

TEST_CASE("Maven versions ascend as Maven's do") {
  const auto ascending =
      split(",1-alpha1,1-b2,1-M3,1-rc1,1-SNAPSHOT,1,1-sp1,1-zeta,1-1,1.0.1,1.9,1.10,99999999999999999999", ',');
  for (std::size_t low = 0; low < ascending.size(); ++low) {
    for (std::size_t high = low + 1; high < ascending.size(); ++high) {
      CAPTURE(ascending[low], ascending[high]);
      CHECK(maven(ascending[low], ascending[high]) == -1);
      CHECK(maven(ascending[high], ascending[low]) == 1);
    }
  }
  CHECK(maven("1", "01.0.Final") == 0);
  CHECK(isPreRelease(VersionOrder::maven, "2.0.RC1"));
  CHECK_FALSE(isPreRelease(VersionOrder::maven, "2.0-sp1"));
}

TEST_CASE("the orders agree with every comparison recorded from Maven, OSGi and PHP") {
  const auto [name, order] = GENERATE(std::pair{"maven", VersionOrder::maven}, std::pair{"osgi", VersionOrder::osgi},
                                      std::pair{"php", VersionOrder::php});
  std::ifstream file(std::string(FARSOLVE_REFERENCE_DATA "/versions/") + name + ".tsv");
  if (!file) {
    WARN("skipped: the reference data (versions) is absent");
    return;
  }
  int count = 0;
  for (std::string line; std::getline(file, line); ++count) {
    const auto fields = split(line, '\t');
    CAPTURE(line);
    CHECK(std::to_string(sign(order, fields[0], fields[1])) == fields[2]);
  }
  CHECK(count > 0);
}

TEST_CASE("sbaz and PHP versions ascend in their own orders") {
  const auto [order, list] =
      GENERATE(std::pair{VersionOrder::sbaz, "abc 1 1.0 1.0-rc1 1.0.0 1.1 1.1a2 1.1a100 1.1.5 2 12"},
               std::pair{VersionOrder::php, "1.0x 1.0-dev 1.0a1 1.0b 1.0RC1 1.0rc2 1.0 1.0.0 1.0pl1 1.10"});
  const auto ascending = split(list, ' ');
  for (std::size_t left = 0; left < ascending.size(); ++left) {
    for (std::size_t right = 0; right < ascending.size(); ++right) {
      CAPTURE(ascending[left], ascending[right]);
      CHECK(sign(order, ascending[left], ascending[right]) ==
            static_cast<int>(left > right) - static_cast<int>(left < right));
    }
  }
}

TEST_CASE("a qualifier comes after none in OSGi, and before none in a triplet") {
  CHECK(sign(VersionOrder::osgi, "1.0.0.RC1", "1") == 1);
  CHECK_FALSE(isPreRelease(VersionOrder::osgi, "1.0.0.RC1"));
  CHECK(sign(VersionOrder::triplet, "1.0-RC1", "1") == -1);
  CHECK(sign(VersionOrder::string, "10", "9") == -1);
  CHECK(sign(VersionOrder::timestamp, "20090101.093000", "20090101") == 1);
}

TEST_CASE("every form of range admits what it says") {
  CHECK(admitted("") == "||1|1.5|2-rc1|2.0|3");
  CHECK(admitted("2") == "|2.0");
  CHECK(admitted("[1,2)") == "|1|1.5|2-rc1");
  CHECK(admitted(" ( 1 , 2 ] ") == "|1.5|2-rc1|2.0");
  CHECK(admitted("[2,)") == "|2.0|3");
  CHECK(admitted("[1.5]") == "|1.5");
  CHECK(admitted("(,1],[3,)") == "|1|3");
  CHECK(admitted(">=1.5 <3") == "|1.5|2-rc1|2.0");
  CHECK(admitted(">= 1.5, != 2") == "|1.5|2-rc1|3");
  CHECK(admitted("2.0*") == "|2.0|3");
  CHECK(admitted("2.0+") == "|3");
  CHECK(admitted(Range::unversioned) == "|");
}

TEST_CASE("a malformed range is quoted in its error") {
  for (const char* range : {"[2,", "[2,1]", "(1)", "[]", "[1,2,3]", "=>1", ">=", "1 2", "1.*", "[1,2) 3", ">1,"}) {
    CHECK_THROWS_WITH(Range::parse(range), Catch::Contains(range));
  }
}

TEST_CASE("a spec splits before a digit, unless that would cut a known name") {
  const auto parse = [](std::string_view text) {
    return parseSpec(text, [](std::string_view name) { return name == "draw-2d"; });
  };
  CHECK(parse("web-app-1.0-rc1") == Atom{"", "web-app", "1.0-rc1"});
  CHECK(parse("draw-2d") == Atom{"", "draw-2d", ""});
  CHECK(parse("draw-2d-3") == Atom{"", "draw-2d", "3"});
  CHECK(parse("itf:log.Api@[1,2)") == Atom{"interface", "log.Api", "[1,2)"});
  CHECK_THROWS_AS(parse("App@"), InputError);
  CHECK_THROWS_AS(parse("@1"), InputError);
}

TEST_CASE("a request reads back from its words, whatever the root's defaults") {
  using Words = std::vector<std::string>;
  const Policy strict = parseRequest(Words{"upgrade", "--best", "--exclude", "Old", "--versions=single"}, {}).policy;
  Request request = parseRequest(Words{"install", "B", "A", "--allow-remove"}, strict);
  CHECK(wordsOf(request, strict) == Words{"install", "A", "B", "--allow-remove"});
  request.policy.singleVersion = false;
  CHECK(wordsOf(request, strict) == Words{"install", "A", "B", "--versions", "auto", "--allow-remove"});
  request.policy.exclude.clear();
  CHECK(wordsOf(request, strict) == Words{"install", "A", "B", "--no-defaults", "--best", "--allow-remove"});
  CHECK(parseRequest(wordsOf(request, strict), strict).policy.exclude.empty());
  CHECK_THROWS_WITH(parseRequest(Words{"install", "A", "--cascade", "all"}, {}), Catch::Contains("--cascade"));
  CHECK_THROWS_WITH(parseRequest(Words{"install", "A", "--timeout", "soon"}, {}), Catch::Contains("soon"));
}

}  // namespace
}  // namespace farsolve
