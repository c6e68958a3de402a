#pragma once

#include <fmt/format.h>

#include <catch2/catch.hpp>
#include <cstdlib>
#include <farsolve/workspace.hpp>
#include <map>

#include "archive/formats/zip.hpp"
#include "archive/io/files.hpp"
#include "resolver/model/spec.hpp"

namespace farsolve::test {

namespace fs = std::filesystem;
using Names = std::vector<std::string>;
using Files = std::map<std::string, std::string>;
using Catch::Contains;

inline std::string provides(std::string_view signature) {
  return fmt::format(R"(<interface name="s{0}" role="server" signature="{0}"/>)", signature);
}

inline std::string needs(std::string_view signature) {
  return fmt::format(R"(<interface name="c{0}" role="client" signature="{0}"/>)", signature);
}

inline std::string holds(std::string_view definition) {
  return fmt::format(R"(<component name="part{0}" definition="{0}"/>)", definition);
}

/// The archive of `Name-1.0`, with these elements and files.
inline std::string far(const std::string& label, std::string body = "", const Files& files = {},
                       std::string_view parent = "") {
  const auto [name, version] = splitVersion(label, [](std::string_view) { return false; });
  const std::string folder = version.empty() ? "" : version + "/";
  std::vector<ZipEntry> entries{
      {"META-INF/MANIFEST.MF", fmt::format("Manifest-Version: 1.0\nComponent-Name: {}\n\n", label)}};
  if (body.find("<component") == std::string::npos) body += R"(<content class="Impl"/>)";
  for (const auto& [path, bytes] : files) {
    body += fmt::format(R"(<file name="{}"/>)", path);
    entries.push_back({folder + path, bytes});
  }
  std::string attributes = version.empty() ? "" : fmt::format(R"( version="{}")", version);
  if (!parent.empty()) attributes += fmt::format(R"( extends="{}")", parent);
  entries.push_back(
      {folder + name + ".fractal", fmt::format(R"(<definition name="{}"{}>{}</definition>)", name, attributes, body)});
  return writeZip(entries);
}

template <class Packages>
Names labels(const Packages& packages) {
  Names names;
  for (const auto& package : packages) names.push_back(joinVersion(package.name, package.version));
  return names;
}

/// A temporary folder with a source, a root and a cache. It notes what its workspaces report.
struct Sandbox {
  Sandbox() { makeFolders(repo); }
  Sandbox(const Sandbox&) = delete;
  Sandbox& operator=(const Sandbox&) = delete;
  ~Sandbox() { fs::remove_all(folder); }

  static fs::path makeFolder() {
    std::string pattern = (fs::is_directory("/dev/shm") ? "/dev/shm" : fs::temp_directory_path()) / "farsolve-XXXXXX";
    return mkdtemp(pattern.data());
  }

  void publish(const std::string& label, const std::string& body = "", const Files& files = {}) const {
    writeFileAtomically(repo / (label + ".far"), far(label, body, files));
  }

  WorkspaceOptions options(const Names& sources) {
    warnings.clear();
    filesRead = 0;
    return {
        root, sources, cache,
        [this](std::string_view activity, std::size_t, std::size_t) { filesRead += activity == "Reading packages"; },
        [this](const std::string& text) { warnings += text + "\n"; }};
  }

  Workspace open() { return Workspace(options({repo})); }
  Names available() { return labels(open().list(Scope::available)); }
  Names installed() { return labels(open().list(Scope::installed)); }

  static Plan plan(const Workspace& workspace, const Request& request) {
    Verdict verdict = workspace.resolve(request);
    if (const auto* problem = std::get_if<Problem>(&verdict)) throw RefusalError(problem->summary);
    return std::get<Plan>(std::move(verdict));
  }

  void run(Command command, const Names& specs) {
    Workspace workspace = open();
    workspace.apply(plan(workspace, {command, specs}));
  }

  fs::path folder = makeFolder();
  fs::path repo = folder / "repo";
  fs::path root = folder / "root";
  fs::path cache = folder / "cache";
  std::string warnings;
  std::size_t filesRead = 0;
};

}  // namespace farsolve::test
