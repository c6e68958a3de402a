#include "archive/formats/far.hpp"

#include <catch2/catch.hpp>
#include <cstdlib>
#include <farsolve/pack.hpp>
#include <map>

#include "archive/formats/kept_file.hpp"
#include "archive/formats/package_file.hpp"
#include "archive/io/digest.hpp"
#include "archive/io/files.hpp"

namespace farsolve {
namespace {

namespace fs = std::filesystem;
using Catch::Contains;
using Contents = std::map<std::string, std::string>;

Contents sound() {
  return {{"META-INF/MANIFEST.MF", "Manifest-Version: 1.0\nComponent-Name: p.A-1.1\n"},
          {"1.1/p/A.fractal", "<definition name='p.A' version='1.1'>\n<file name='p/é.txt'/></definition>"},
          {"1.1/p/é.txt", "text"}};
}

std::string zipOf(const Contents& contents) {
  std::vector<ZipEntry> entries;
  for (const auto& [name, bytes] : contents) entries.push_back({name, bytes});
  return writeZip(entries);
}

Description readWith(const std::string& name, const std::string& bytes) {
  Contents contents = sound();
  contents[name] = bytes;
  return readFar(zipOf(contents), "a.far");
}

Description readWithout(const std::string& name) {
  Contents contents = sound();
  contents.erase(name);
  return readFar(zipOf(contents), "a.far");
}

class PackFolder {
 public:
  PackFolder() {
    std::string pattern = fs::temp_directory_path() / "farsolve-pack-XXXXXX";
    REQUIRE(mkdtemp(pattern.data()) != nullptr);
    path = pattern;
  }
  ~PackFolder() {
    std::error_code ignored;
    fs::remove_all(path, ignored);
  }

  void define(const std::string& name, const std::string& attributes, const std::string& body = "") const {
    writeFileAtomically(path / "src" / definitionPath(name),
                        "<definition name='" + name + "' " + attributes + ">\n" + body + "</definition>");
  }

  [[nodiscard]] PackResult packed(PackOptions options) const {
    options.paths = {path / "src"};
    options.output = path / "out";
    return pack(options);
  }

  fs::path path;
};

Description describedIn(const fs::path& file) {
  Description found;
  readPackageFile(file, [&](Description&& package) { found = std::move(package); });
  return found;
}

Contents unpacked(const Description& package) {
  Contents contents;
  unpack(package, packageFileOf(package),
         [&](const std::string& path, std::string_view bytes) { contents[path] = bytes; });
  return contents;
}

TEST_CASE("a far is described with its files, but not its metadata") {
  const Description package = readWith("__MACOSX/1.1/p/._A.fractal", "litter");
  CHECK(package.name == "p.A");
  CHECK(package.version == "1.1");
  CHECK(package.descriptor == "1.1/p/A.fractal");
  REQUIRE(package.files.size() == 2);
  CHECK(package.files[1] == PackagedFile{"components/1.1/p/é.txt", digestOf("text")});
}

TEST_CASE("a far must keep every rule of the specification") {
  const std::string manifest = "META-INF/MANIFEST.MF";
  CHECK_THROWS_WITH(readWithout(manifest), "a.far: it has no META-INF/MANIFEST.MF");
  CHECK_THROWS_WITH(readWith(manifest, "Manifest-Version: 1.0\n"), Contains("Component-Name is missing"));
  CHECK_THROWS_WITH(readWith(manifest, "\nComponent-Name: p.A-2.0\n"),
                    Contains("MANIFEST.MF:2:") && Contains("p.A-1.1"));
  CHECK_THROWS_WITH(readWithout("1.1/p/A.fractal"), Contains("defines nothing"));
  CHECK_THROWS_WITH(readWithout("1.1/p/é.txt"), Contains("a.far!/1.1/p/A.fractal:2:") && Contains("é.txt"));
  CHECK_THROWS_WITH(readWith("B.fractal", "<definition name='B' version='2'/>"), Contains("belongs at 2/B.fractal"));
  CHECK_THROWS_WITH(readWith("B.fractal", "<definition name='B'/>"), Contains("B, which p.A does not refer to"));
  CHECK_THROWS_WITH(readWith("1.1/../../x", ""), Contains("leaves the package"));
  CHECK_THROWS_WITH(readWith("1.1/p", ""), Contains("both a file and a folder"));
  CHECK_THROWS_WITH(readWith("1.1/./p/é.txt", "other"), Contains("two different entries"));
}

TEST_CASE("a far that is cut or changed anywhere is refused or reads as before") {
  const std::string whole = zipOf(sound());
  const Description clean = readFar(whole, "a.far");
  std::size_t refused = 0;
  for (std::size_t at = 0; at < whole.size(); ++at) {
    CAPTURE(at);
    CHECK_THROWS_AS(readFar(whole.substr(0, at), "a.far"), InputError);
    std::string changed = whole;
    changed[at] = static_cast<char>(changed[at] ^ 0x10);
    try {
      const Description read = readFar(changed, "a.far");
      CHECK(read.files == clean.files);
    } catch (const InputError&) {
      ++refused;
    }
  }
  CHECK(refused > whole.size() / 3);
}

TEST_CASE_METHOD(PackFolder, "pack gives the same bytes whatever the age of its files") {
  define("p.A", "", "<file name='p/data.txt'/>");
  writeFileAtomically(path / "src/p/data.txt", "data");
  const auto bytes = [&] { return readFile(packed({.definitions = {"p.A"}}).written.at(0).file); };
  const std::string first = bytes();
  fs::last_write_time(path / "src/p/data.txt", fs::file_time_type::clock::now() - std::chrono::hours(999));
  fs::permissions(path / "src/p/data.txt", fs::perms::owner_all);
  CHECK(bytes() == first);
  CHECK(unpacked(describedIn(path / "out/p.A.far")).at("components/p/data.txt") == "data");
}

TEST_CASE_METHOD(PackFolder, "pack writes the given version into definitions that state none") {
  define("A", "");
  define("B", "version='7'");
  const PackResult result = packed({.all = true, .version = "1.0"});
  REQUIRE(result.written.size() == 2);
  CHECK(result.written[1].file.filename() == "B-7.far");
  CHECK_THAT(unpacked(describedIn(path / "out/A-1.0.far")).at("components/1.0/A.fractal"), Contains("version=\"1.0\""));
  CHECK_THROWS_AS(packed({.all = true, .version = "../1"}), InputError);
}

TEST_CASE_METHOD(PackFolder, "pack embeds what it finds, through arguments too, and leaves the rest as dependencies") {
  define("A", "extends='T(B)'", "<component name='g' definition='Gone'/><component name='v' definition='V-1'/>");
  define("T", "arguments='d=Unused'", "<component name='d' definition='${d}'/>");
  define("B", "version='2'");
  define("Unused", "");
  define("V", "version='2'");
  writeFileAtomically(path / "src/1/V.fractal", "<definition name='V' version='1'/>");
  const Description package = describedIn(packed({.definitions = {"A"}, .embed = true}).written.at(0).file);
  std::string paths;
  for (const PackagedFile& file : package.files) paths += file.path.substr(file.path.find('/')) + " ";
  CHECK(paths == "/1/V.fractal /2/B.fractal /A.fractal /T.fractal ");
  REQUIRE(package.relations.requirements.size() == 1);
  CHECK(package.relations.requirements[0].alternatives[0].name == "Gone");
}

TEST_CASE_METHOD(PackFolder, "a bad definition spoils only itself") {
  define("A", "", "<component name='b' definition='B'/>");
  define("B", "", "<component name='a' definition='A'/>");
  define("Good", "extends='Torn'");
  define("Lacking", "", "<file name='gone.txt'/>");
  define("Torn", "<");
  const PackResult result = packed({.all = true});
  REQUIRE(result.written.size() == 1);
  CHECK(result.written[0].name == "Good");
  CHECK(result.errors.size() == 4);
  CHECK_THAT(packed({.definitions = {"A"}}).errors.at(0).what(), Contains("A.fractal:2: A contains itself through B"));
  CHECK_THAT(packed({.definitions = {"p.None"}}).errors.at(0).what(), Contains("p/None.fractal"));
}

TEST_CASE_METHOD(PackFolder, "a package file that changed after it was read is not used") {
  writeFileAtomically(path / "a.far", zipOf(sound()));
  const Description package = describedIn(path / "a.far");
  writeFileAtomically(path / "a.far", "other");
  CHECK_THROWS_WITH(packageFileOf(package), Contains("has changed"));
  CHECK(isPackageFileName("A.FAR"));
  CHECK_FALSE(isPackageFileName("a.far.part"));
}

}  // namespace
}  // namespace farsolve
