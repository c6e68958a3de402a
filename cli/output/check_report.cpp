#include "cli/output/check_report.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <tuple>

#include "cli/output/tree.hpp"

namespace farsolve::cli {
namespace {

using Packages = std::vector<BrokenPackage>;

struct Cause {
  std::string text;
  Packages packages;
};

Packages sorted(Packages packages) {
  std::ranges::sort(packages, {}, [](const BrokenPackage& package) {
    return std::tie(package.name, package.version, package.summary, package.cause);
  });
  return packages;
}

/// The cause that breaks most comes first.
std::vector<Cause> causesOf(const Packages& packages) {
  std::map<std::string, Packages> groups;
  for (const BrokenPackage& package : sorted(packages)) groups[package.cause].push_back(package);
  std::vector<Cause> causes;
  causes.reserve(groups.size());
  for (auto& [text, members] : groups) causes.push_back({text, std::move(members)});
  std::ranges::stable_sort(causes, std::greater(), [](const Cause& cause) { return cause.packages.size(); });
  return causes;
}

void addGroup(Text& text, const std::string& heading, Ink ink, const Packages& packages) {
  if (packages.empty()) return;
  std::vector<Row> rows;
  for (const BrokenPackage& package : sorted(packages)) rows.push_back({{package.name}, {package.version}});
  text.line(heading, ink).table(rows);
}

void addIdentity(Json& json, const BrokenPackage& package) {
  json.field("name", package.name).field("version", package.version);
}

void addList(Json& json, std::string_view name, const Packages& packages) {
  json.objects(name, sorted(packages), [](Json& entry, const BrokenPackage& package) {
    addIdentity(entry, package);
    entry.field("summary", package.summary).field("cause", package.cause);
  });
}

const Packages& blamed(const CheckReport& report) { return report.hypothetical ? report.newlyBroken : report.broken; }

void addProjectReport(Text& text, const CheckReport& report) {
  for (const BrokenPackage& module : report.broken) text.line(module.summary, Ink::red).line();
  for (const BrokenPackage& module : report.unknown)
    text.line(module.name + " is unknown: " + module.summary, Ink::yellow).line();
  for (const Divergence& divergence : report.divergences) {
    text.line(divergence.summary, divergence.isLower ? Ink::red : Ink::yellow);
    addTree(text, divergence.tree);
    text.line();
  }
  if (report.modules == 0) {
    text.line(fmt::format("Checked {}: {} broken.", counted(report.checked, "project"), report.broken.size()),
              Ink::bold);
    return;
  }
  text.line(fmt::format("Checked {}: {} broken, {} not converging, {} lower than asked for.",
                        counted(report.checked, "module"), report.broken.size(),
                        std::ranges::count(report.divergences, false, &Divergence::converges),
                        std::ranges::count(report.divergences, true, &Divergence::isLower)),
            Ink::bold);
}

void addDivergence(Json& json, const Divergence& divergence) {
  json.field("project", divergence.project).field("name", divergence.name).field("version", divergence.version);
  json.strings("wishes", divergence.wishes).flag("converges", divergence.converges).flag("lower", divergence.isLower);
  addTree(json.field("summary", divergence.summary), divergence.tree);
}

}  // namespace

Status statusOf(const CheckReport& report) {
  if (!report.unknown.empty()) return Status::failed;
  return blamed(report).empty() && report.divergences.empty() ? Status::yes : Status::no;
}

void addReport(Text& text, const CheckReport& report) {
  if (report.isOfProjects) return addProjectReport(text, report);
  for (const Cause& cause : causesOf(blamed(report))) {
    const std::string count = counted(cause.packages.size(), "package");
    addGroup(text, fmt::format("{} {}: {}", count, report.hypothetical ? "would break" : "broken", cause.text),
             Ink::red, cause.packages);
  }
  addGroup(text, counted(report.fixed.size(), "package") + " would be mended:", Ink::green, report.fixed);
  addGroup(text, counted(report.unknown.size(), "package") + " unknown: time ran out", Ink::yellow, report.unknown);

  std::string totals = fmt::format("Checked {}: {} broken", counted(report.checked, "package"), report.broken.size());
  if (report.hypothetical) {
    totals += fmt::format(" ({} by the change), {} mended", report.newlyBroken.size(), report.fixed.size());
  }
  if (!report.unknown.empty()) totals += fmt::format(", {} unknown", report.unknown.size());
  text.line(totals + ".", Ink::bold);
}

void addReport(Json& json, const CheckReport& report) {
  json.number("checked", report.checked);
  addList(json, "broken", report.broken);
  addList(json, "unknown", report.unknown);
  if (report.hypothetical) {
    addList(json, "newly_broken", report.newlyBroken);
    addList(json, "fixed", report.fixed);
  }
  if (report.isOfProjects) json.objects("divergences", report.divergences, addDivergence);
  json.objects("causes", causesOf(report.broken), [](Json& entry, const Cause& cause) {
    entry.field("cause", cause.text).objects("packages", cause.packages, addIdentity);
  });
}

}  // namespace farsolve::cli
