#include <sys/stat.h>

#include <thread>

#include "archive/sources/listing.hpp"
#include "tests/archive/sandbox.hpp"

namespace farsolve::test {
namespace {

/// The cache trusts no file that was written a moment ago.
void letSettle(const fs::path& source) {
  while (!std::ranges::all_of(listSource(source).files, &SourceFile::settled)) std::this_thread::yield();
}

}  // namespace

TEST_CASE_METHOD(Sandbox, "a source reads only the files that changed") {
  for (const char* label : {"A-1.0", "B-1.0", "C-1.0"}) publish(label);
  letSettle(repo);
  CHECK(available() == Names{"A-1.0", "B-1.0", "C-1.0"});
  CHECK(filesRead == 3);
  CHECK(available().size() == 3);
  CHECK(filesRead == 0);

  fs::remove(repo / "B-1.0.far");
  writeFileAtomically(repo / "deep/er/D.far", far("D-2.0"));
  CHECK(available() == Names{"A-1.0", "C-1.0", "D-2.0"});
  CHECK(filesRead == 1);
}

TEST_CASE_METHOD(Sandbox, "a file that is replaced under its old time is read again") {
  const fs::path file = repo / "x.far";
  writeFileAtomically(file, far("A-1.0"));
  const auto time = fs::last_write_time(file);
  letSettle(repo);
  CHECK(available() == Names{"A-1.0"});
  writeFileAtomically(folder / "other", far("B-1.0"));
  fs::copy_file(folder / "other", file, fs::copy_options::overwrite_existing);
  fs::last_write_time(file, time);
  CHECK(available() == Names{"B-1.0"});
}

TEST_CASE_METHOD(Sandbox, "a damaged index is rebuilt without a word") {
  publish("A-1.0");
  letSettle(repo);
  available();
  const fs::path index = fs::directory_iterator(cache)->path();
  const std::string intact = readFile(index);
  for (std::size_t at = 0; at < intact.size(); at += 7) {
    std::string flipped = intact;
    flipped[at] = static_cast<char>(~flipped[at]);
    for (const std::string& damaged : {flipped, intact.substr(0, at)}) {
      writeFileAtomically(index, damaged);
      REQUIRE(available() == Names{"A-1.0"});
      REQUIRE(filesRead == 1);
      REQUIRE(warnings.empty());
    }
  }
}

TEST_CASE_METHOD(Sandbox, "a cache that cannot be written is no error") {
  publish("A-1.0");
  writeFileAtomically(cache, "a file");
  CHECK(available() == Names{"A-1.0"});
  CHECK(warnings.empty());
}

TEST_CASE_METHOD(Sandbox, "a bad file spoils a folder's one package, but fails as a source of its own") {
  publish("A-1.0");
  writeFileAtomically(repo / "Torn.far", "no zip");
  letSettle(repo);
  for (const std::size_t expectedReads : {2, 0}) {
    CHECK(available() == Names{"A-1.0"});
    CHECK_THAT(warnings, Contains("Torn.far"));
    CHECK(filesRead == expectedReads);
  }
  CHECK_THROWS_AS(Workspace(options({repo / "Torn.far"})).list(Scope::available), InputError);
  CHECK_THROWS_AS(Workspace(options({folder / "absent"})).list(Scope::available), InputError);
}

TEST_CASE_METHOD(Sandbox, "a folder's hidden files, pipes and link loops are passed over") {
  publish("A-1.0");
  writeFileAtomically(repo / "._A-1.0.far", "resource fork");
  REQUIRE(mkfifo((repo / "pipe.far").c_str(), 0600) == 0);
  fs::create_directory_symlink(repo, repo / "loop");
  CHECK(available() == Names{"A-1.0"});
  CHECK(warnings.empty());
}

TEST_CASE_METHOD(Sandbox, "a duplicate is reported, and takes over when the first copy goes") {
  writeFileAtomically(repo / "first.far", far("A-1.0", provides("One")));
  writeFileAtomically(repo / "second.far", far("A-1.0", provides("Two")));
  letSettle(repo);
  CHECK(open().providers("Two", Scope::everywhere).empty());
  CHECK_THAT(warnings, Contains("first.far") && Contains("second.far"));
  fs::remove(repo / "first.far");
  CHECK(labels(open().providers("Two", Scope::everywhere)) == Names{"A-1.0"});
  CHECK(warnings.empty());
}

TEST_CASE_METHOD(Sandbox, "several sources are linked together, and follow a change in any of them") {
  const Names sources{repo, folder / "more"};
  writeFileAtomically(repo / "Child.far", far("Child-1.0", "", {}, "Base"));
  writeFileAtomically(folder / "more/Base.far", far("Base-1.0", provides("Old")));
  const auto providers = [&](const char* signature) {
    return labels(Workspace(options(sources)).providers(signature, Scope::everywhere));
  };
  CHECK(providers("Old") == Names{"Child-1.0", "Base-1.0"});
  CHECK(Workspace(options(sources)).list(Scope::available).front().source == sources[1]);
  writeFileAtomically(folder / "more/Base.far", far("Base-1.0", provides("New")));
  CHECK(providers("Old").empty());
  CHECK(providers("New").size() == 2);
}

TEST_CASE_METHOD(Sandbox, "a root is a source of what it has installed, and of loose files beside that") {
  publish("A-1.0", "", {{"sample.far", far("Shipped-1.0")}});
  publish("B-1.0");
  run(Command::install, {"A"});
  writeFileAtomically(root / "Loose.far", far("Loose-1.0"));
  const Names sources{std::exchange(root, folder / "second")};
  CHECK(labels(Workspace(options(sources)).list(Scope::available)) == Names{"A-1.0", "Loose-1.0"});
}

}  // namespace farsolve::test
