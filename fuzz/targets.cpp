// One target for each parser of ours. $FUZZ_TARGET chooses; an InputError is the right answer to bad input.
#include <fmt/format.h>

#include <cstdlib>

#include "adl/bnd/run_bundles.hpp"
#include "adl/bnd/run_file.hpp"
#include "adl/classfile/accepted_breaks.hpp"
#include "adl/classfile/module_info.hpp"
#include "adl/classfile/reader.hpp"
#include "adl/classfile/signatures.hpp"
#include "adl/cspec/reader.hpp"
#include "adl/cudf/problem.hpp"
#include "adl/fractal/relations.hpp"
#include "adl/fractal/standard_adl.hpp"
#include "adl/jar/manifest.hpp"
#include "adl/link.hpp"
#include "adl/maven/advert_rules.hpp"
#include "adl/maven/description.hpp"
#include "adl/maven/effective.hpp"
#include "adl/maven/graph.hpp"
#include "adl/maven/metadata.hpp"
#include "adl/maven/pom_writer.hpp"
#include "adl/maven/settings.hpp"
#include "adl/osgi/bundle.hpp"
#include "adl/osgi/description.hpp"
#include "adl/sbaz/documents.hpp"
#include "adl/sbaz/universe.hpp"
#include "adl/text/decode.hpp"
#include "adl/xp/module.hpp"
#include "archive/formats/package_file.hpp"
#include "archive/maven/passwords.hpp"
#include "archive/net/url.hpp"
#include "archive/projects/toml_project.hpp"
#include "archive/root/lock_file.hpp"
#include "archive/server/exchange.hpp"
#include "cli/batch/words.hpp"
#include "resolver/catalog/segment_builder.hpp"
#include "resolver/model/escape.hpp"
#include "resolver/model/range.hpp"
#include "resolver/model/spec.hpp"
#include "resolver/model/text.hpp"

namespace farsolve {
namespace {

const std::string file = "input";

void require(bool holds) {
  if (!holds) std::abort();
}

/// What a reader accepts, the catalog must take without a complaint.
void catalogue(std::vector<Description> packages) try {
  static_cast<void>(overlay(Catalog(SegmentBuilder().finish()), std::move(packages)));
} catch (const InputError& error) {
  fmt::print(stderr, "accepted, then refused: {}\n", error.what());
  std::abort();
}

void packages(const std::string& bytes) {
  std::vector<Description> all;
  const Listener alone{.locate = [](const std::string&) -> std::string { throw InputError("no other file is read"); }};
  readPackages(
      bytes, file, [&](Description&& package) { all.push_back(std::move(package)); }, alone);
  catalogue(std::move(all));
}

void bundle(const std::string& bytes) {
  if (const auto resource = osgi::readBundle(parseManifest(bytes, file), file))
    catalogue({osgi::describe(*resource, file)});
}

void pom(const std::string& bytes) {
  const maven::Pom read = maven::readPom(bytes, file);
  const maven::Environment environment{.host = {[](const std::string&) { return "17"; }}, .folder = "/project"};
  const maven::ModelBuilder builder([&](const maven::Coordinates&, const maven::Lineage*) { return &read; },
                                    environment);
  maven::managementOf(builder.project(read, environment));
  const maven::Artifact artifact = artifactOf({"t", "a", "1"}, builder.effective(read), [] { return false; });
  catalogue({describeAsWritten(artifact)});
  require(!maven::writePom(artifact).empty());
}

void bndrun(const std::string& bytes) {
  const bnd::Environment environment{
      "/", [&](const std::string& path) { return path == file ? std::optional(bytes) : std::nullopt; },
      [](const std::string&) { return std::nullopt; }, [](const std::string&) {}};
  const bnd::Instructions instructions(file, environment);
  const bnd::Bundle bundle{"a", "1.0.0"};
  require(!bnd::withBundles(instructions, file, bytes, bnd::listBundles(instructions, {&bundle, 1})).empty());
  bnd::frameworkProperties(file, environment);
  bnd::readRunFile(file, environment);
}

void versions(const std::string& bytes) {
  std::string_view right = bytes;
  const std::string_view left = takeUntil(right, '\n');
  for (std::size_t at = 0; at < orderNames.size(); ++at) {
    const auto order = static_cast<VersionOrder>(at);
    require(compareVersions(order, left, left) == 0 &&
            (compareVersions(order, left, right) < 0) == (compareVersions(order, right, left) > 0));
  }
  static_cast<void>(Range::parse(parseSpec(left, [](std::string_view name) { return name == "a"; }).range)
                        .admits(VersionOrder::maven, right));
}

void url(const std::string& bytes) {
  const std::string resolved = resolveReference("http://host/a/index", bytes);
  require(hasScheme(resolved) && !lowered(resolved).starts_with("file:") &&
          lastSegment(resolved).size() <= resolved.size());
  require(withoutCredentials(bytes).size() <= bytes.size() && originOf(resolved).size() <= resolved.size());
}

void lock(const std::string& bytes) {
  const std::string written = formatLockFile(readLockFile(bytes, file));
  require(written.starts_with("farsolve-lock"));
}

using Target = void (*)(const std::string&);

Target targetNamed(std::string_view name) {
  const std::map<std::string_view, Target> targets{
      {"text", [](const std::string& bytes) { require(!hasControls(printable(decodeText(bytes)))); }},
      {"fractal",
       [](const std::string& bytes) {
         catalogue({describe(DefinitionSet({parseDefinition(bytes, file)}))});
         std::vector<std::string> warnings;
         inStandardAdl(
             bytes, file, [](std::string_view) { return false; }, warnings);
       }},
      {"manifest", bundle},
      {"filter", [](const std::string& bytes) { Filter::parse(Filter::parse(bytes).text()); }},
      {"versions", versions},
      {"cspec",
       [](const std::string& bytes) {
         catalogue({cspec::describe({file, bytes})});
       }},
      {"cudf",
       [](const std::string& bytes) {
         readCudfProblem(decodeText(bytes), file, parseCriteria("-aligned(new,package,version)"));
       }},
      {"criteria", [](const std::string& bytes) { parseCriteria(bytes); }},
      {"class", [](const std::string& bytes) { jvm::readClass(bytes); }},
      {"accepted", [](const std::string& bytes) { jvm::readAcceptedBreaks(bytes, file); }},
      {"module-info", [](const std::string& bytes) { exportedPackages(bytes); }},
      {"signatures",
       [](const std::string& bytes) {
         jvm::readSignatures({bytes, bytes, bytes}, "digest");
       }},
      {"osgi-index", packages},
      {"p2", packages},
      {"bndrun", bndrun},
      {"feature",
       [](const std::string& bytes) {
         catalogue({cspec::describe({"feature.xml", bytes})});
       }},
      {"plug-in",
       [](const std::string& bytes) {
         catalogue({cspec::describe({"META-INF/MANIFEST.MF", bytes})});
       }},
      {"toml", [](const std::string& bytes) { readTomlProject(bytes, file); }},
      {"static-index", packages},
      {"sbaz", packages},
      {"archive", packages},
      {"installed", [](const std::string& bytes) { catalogue(sbaz::readInstalled(parseXml(bytes, file), file)); }},
      {"universe", [](const std::string& bytes) { sbaz::readUniverse(bytes, file); }},
      {"xp", [](const std::string& bytes) { catalogue({xp::readModule(bytes, file)}); }},
      {"pom", pom},
      {"settings",
       [](const std::string& bytes) {
         const maven::Settings settings = maven::readSettings(bytes, file, {});
         std::vector<maven::Repository> blocked;
         for (const maven::Repository& each : settings.repositoriesFor({}, blocked))
           static_cast<void>(settings.proxyOf(each));
         for (const maven::Server& server : settings.servers) plainPassword(server.password, "", server.where);
       }},
      {"maven-config", [](const std::string& bytes) { maven::readMavenConfig(bytes, file); }},
      {"metadata",
       [](const std::string& bytes) {
         maven::readVersions(bytes, maven::readChecksum(bytes)),
             maven::readSnapshotBuild(bytes, file, "1-SNAPSHOT", "", "jar");
       }},
      {"rules", [](const std::string& bytes) { maven::readAdvertRules(bytes, file); }},
      {"lock", lock},
      {"whatif", [](const std::string& bytes) { parseRequest(cli::splitWords(bytes).words, {}); }},
      {"url", url},
      {"refusal", [](const std::string& bytes) { readRefusal(bytes, file); }},
  };
  return targets.at(name);
}

}  // namespace
}  // namespace farsolve

extern "C" int LLVMFuzzerTestOneInput(const char* bytes, std::size_t size) try {
  static const farsolve::Target target = farsolve::targetNamed(std::getenv("FUZZ_TARGET"));
  target(std::string(bytes, size));
  return 0;
} catch (const farsolve::InputError&) {
  return 0;
}
