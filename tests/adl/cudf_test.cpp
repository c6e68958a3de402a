#include <catch2/catch.hpp>

#include "adl/cudf/reader.hpp"
#include "adl/cudf/writer.hpp"

namespace farsolve {
namespace {

using Catch::Contains;

constexpr std::string_view universe = R"(# a comment
preamble:
property: note: string = ["a, [b\""], kind: enum[x,y] = [x], recommends: vpkgformula = [true!]

package: car
version: 007
depends: engine >= 3 | motor, whe
 el = 2
conflicts: car, bike < 4
# another
provides: vehicle, seat = 5
recommends: radio
note: anything: at all
installed: true
keep: feature

package: wreck
Version: 1
depends: false!

request: trip
install: car > 1, bike
upgrade: wheel
)";

std::vector<CudfStanza> stanzasOf(std::string_view text) {
  std::vector<CudfStanza> stanzas;
  readCudf(text, "u", [&](CudfStanza& stanza) { stanzas.push_back(stanza); });
  return stanzas;
}

Atom atom(const char* name, const char* range = "") { return {"package", name, range}; }

TEST_CASE("CUDF stanzas become descriptions") {
  const std::vector<CudfStanza> stanzas = stanzasOf(universe);
  REQUIRE(stanzas.size() == 2);
  const Relations car{
      {{"package", "car", "7"}, {"package", "vehicle", "", Offering::everyVersion}, {"package", "seat", "5"}},
      {{.alternatives = {atom("engine", ">= 3"), atom("motor")}, .line = 7},
       {.alternatives = {atom("wheel", "2")}, .line = 7},
       {.alternatives = {atom("car")}, .kind = Kind::conflict, .line = 9},
       {.alternatives = {atom("bike", "< 4")}, .kind = Kind::conflict, .line = 9},
       {.alternatives = {atom("radio")}, .optional = true, .line = 12}}};
  CHECK(stanzas[0].package.relations == car);
  CHECK(stanzas[0].package.order == VersionOrder::integer);
  CHECK(stanzas[0].installed);
  CHECK(stanzas[0].keep == Keep::feature);

  CHECK(stanzas[1].package.relations == Relations{{{"package", "wreck", "1"}}, {{.line = 19}}});
  CHECK_FALSE(stanzas[1].installed);
  CHECK(stanzas[1].keep == Keep::none);
}

TEST_CASE("a CUDF reader survives a taker that moves") {
  std::vector<Description> moved;
  const CudfRequest request =
      readCudf(universe, "u", [&](CudfStanza& stanza) { moved.push_back(std::move(stanza.package)); });
  CHECK(moved.at(1).relations == stanzasOf(universe)[1].package.relations);
  CHECK(moved.at(1).location == "u");
  CHECK(request.present);
  CHECK(request.install == std::vector{atom("car", "> 1"), atom("bike")});
  CHECK(request.upgrade == std::vector{atom("wheel")});
  CHECK(request.remove.empty());
}

TEST_CASE("a written stanza reads back as itself") {
  const std::vector<CudfStanza> stanzas = stanzasOf(universe);
  CHECK_THAT(writeCudf(stanzas[0].package), Contains("depends: engine >= 3 | motor, wheel = 2\n"
                                                     "conflicts: car, bike < 4\nprovides: vehicle, seat = 5\n"));
  for (const CudfStanza& stanza : stanzas) {
    const std::string text = writeCudf(stanza.package);
    CHECK(looksLikeCudf(text));
    CHECK(writeCudf(stanzasOf(text).at(0).package) == text);
  }
}

TEST_CASE("malformed CUDF is refused at its line") {
  const std::string head = "package: a\nversion: 1\n";
  for (const char* third : {"depend: b", "depends: b >", "depends: b, ", "depends: b |", "depends: b ~ 1", "version: 2",
                            "provides: b > 1", "installed: maybe", "keep: all", "nonsense", "package: b c\nversion: 1",
                            "package: b", "package: a\nversion: 01", "conflicts: b | c"}) {
    CAPTURE(third);
    CHECK_THROWS_WITH(stanzasOf(head + third), Catch::StartsWith("u:3: "));
  }
  CHECK_THROWS_WITH(stanzasOf("package: a\nversion: 1.0"), Contains("u:2:") && Contains("whole number"));
  CHECK_THROWS_WITH(stanzasOf("request:\n\n" + head), Contains("last stanza"));
}

}  // namespace
}  // namespace farsolve
