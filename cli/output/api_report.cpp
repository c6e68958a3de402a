#include "cli/output/api_report.hpp"

#include <fmt/format.h>

#include <map>

namespace farsolve::cli {
namespace {

std::string_view wordFor(Bump bump) { return std::array{"none", "patch", "minor", "major"}[static_cast<int>(bump)]; }
std::string_view wordFor(Linkage verdict) {
  return std::array{"links", "risk", "unknown", "breaks"}[static_cast<int>(verdict)];
}
std::string classCount(std::size_t count) { return fmt::format("{} class{}", count, count == 1 ? "" : "es"); }

void addPackage(Text& text, const JavaPackageApi& package) {
  text.line("package " + (package.name.empty() ? "(unnamed)" : package.name), Ink::bold);
  for (const ClassApi& type : package.classes) {
    text.add("  ").line(type.declaration);
    if (!type.serialVersionUid.empty()) text.line("    serialVersionUID " + type.serialVersionUid, Ink::faint);
    for (const std::string& member : type.members) text.add("    ").line(member);
  }
  for (const ClassUse& use : package.uses) {
    text.add(use.implemented ? "  implements " : "  uses ", Ink::cyan).line(use.name);
    for (const std::string& member : use.members) text.add("    ").line(member);
  }
  for (const std::string& name : package.exposes) text.add("  exposes ", Ink::cyan).line(name);
}

void addPackage(Json& json, const JavaPackageApi& package) {
  json.field("name", package.name).objects("classes", package.classes, [](Json& entry, const ClassApi& type) {
    entry.field("name", type.name).field("declaration", type.declaration).strings("members", type.members);
    if (!type.serialVersionUid.empty()) entry.field("serial_version_uid", type.serialVersionUid);
  });
  json.objects("uses", package.uses, [](Json& entry, const ClassUse& use) {
    entry.field("name", use.name)
        .field("role", use.implemented ? "implementer" : "caller")
        .strings("members", use.members);
  });
  json.strings("exposes", package.exposes);
}

std::string_view victimsOf(const ApiChange& change) {
  if (change.breaksCallers)
    return change.breaksImplementers ? " (breaks callers and implementers)" : " (breaks callers)";
  return change.breaksImplementers ? " (breaks implementers)" : "";
}

/// One entry for each trouble, however many classes run into it.
void addFindings(Text& text, std::span<const LinkFinding> findings, std::string_view label, Ink ink,
                 bool byCause = false) {
  std::map<std::string, std::vector<const LinkFinding*>> groups;
  for (const LinkFinding& finding : findings) {
    groups[byCause ? finding.cause : finding.reference + ": " + finding.cause].push_back(&finding);
  }
  for (const auto& [trouble, group] : groups) {
    const LinkFinding& first = *group.front();
    text.add(first.error.empty() ? label : first.error, ink).add("  ").line(trouble);
    text.line(fmt::format("  {}from {}{}", byCause ? first.reference + ", " : "", first.from,
                          group.size() > 1 ? fmt::format(" and {} more", group.size() - 1) : ""),
              Ink::faint);
  }
}

}  // namespace

void addApis(Text& text, std::span<const ShownApi> archives) {
  for (const auto& [file, api] : archives) {
    for (const JavaPackageApi& package : api.packages) addPackage(text, package);
    for (const std::string& name : api.summary.unknown)
      text.add("unknown", Ink::yellow).line("  " + name + " is in a newer class file format");
    text.line(
        fmt::format("{}: {}, {}{}.", file, classCount(api.summary.classes),
                    counted(api.summary.references, "reference"), api.summary.stored ? ", from stored signatures" : ""),
        Ink::bold);
  }
}

void addApis(Json& json, std::span<const ShownApi> archives) {
  json.objects("archives", archives, [](Json& entry, const ShownApi& shown) {
    const ApiSummary& summary = shown.api.summary;
    entry.field("file", shown.file).number("classes", summary.classes).number("references", summary.references);
    entry.flag("stored", summary.stored).strings("unknown", summary.unknown);
    entry.objects("packages", shown.api.packages,
                  [](Json& inner, const JavaPackageApi& package) { addPackage(inner, package); });
  });
}

void addDiff(Text& text, const ApiDiff& diff) {
  for (const ApiChange& change : diff.changes) {
    text.add(wordFor(change.bump), change.bump == Bump::major ? Ink::red : Ink::green);
    text.add("  " + change.subject + "  " + change.change).line(victimsOf(change));
  }
  for (const std::string& subject : diff.unknown) text.add("unknown", Ink::yellow).line("  " + subject);
  text.line(diff.bump == Bump::none ? "The classes are the same."
                                    : fmt::format("This calls for a new {} version{}.", wordFor(diff.bump),
                                                  diff.unknown.empty() || diff.bump == Bump::major ? "" : ", at least"),
            Ink::bold);
}

void addDiff(Json& json, const ApiDiff& diff) {
  json.field("bump", wordFor(diff.bump)).objects("changes", diff.changes, [](Json& entry, const ApiChange& change) {
    entry.field("subject", change.subject).field("change", change.change).field("bump", wordFor(change.bump));
    entry.flag("breaks_callers", change.breaksCallers).flag("breaks_implementers", change.breaksImplementers);
  });
  json.strings("unknown", diff.unknown);
}

void addLinkReport(Text& text, const LinkReport& report) {
  addFindings(text, report.breaks, "", Ink::red);
  addFindings(text, report.risks, "risk", Ink::yellow);
  addFindings(text, report.unknown, "unknown", Ink::yellow, true);
  for (const auto& [winner, shadowed, classes] : report.collisions) {
    text.add("collision", Ink::yellow);
    text.line(fmt::format("  {} shadows {} of {}, such as {}", winner, classCount(classes.size()), shadowed,
                          classes.front()));
  }
  const std::string counts = fmt::format("{}, {}, {} unknown.", counted(report.breaks.size(), "break"),
                                         counted(report.risks.size(), "risk"), report.unknown.size());
  text.line(report.verdict() == Linkage::links ? "It links."
                                               : (report.breaks.empty() ? "Found " : "It does not link: ") + counts,
            Ink::bold);
}

void addLinkReport(Json& json, const LinkReport& report) {
  const auto addFinding = [](Json& entry, const LinkFinding& finding) {
    entry.field("from", finding.from).field("reference", finding.reference).field("cause", finding.cause);
    if (!finding.error.empty()) entry.field("error", finding.error);
  };
  json.field("verdict", wordFor(report.verdict())).objects("breaks", report.breaks, addFinding);
  json.objects("risks", report.risks, addFinding).objects("unknown", report.unknown, addFinding);
  json.objects("collisions", report.collisions, [](Json& entry, const ClassCollision& collision) {
    entry.field("winner", collision.winner).field("shadowed", collision.shadowed).strings("classes", collision.classes);
  });
}

}  // namespace farsolve::cli
