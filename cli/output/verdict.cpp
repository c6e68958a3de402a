#include "cli/output/verdict.hpp"

#include <fmt/format.h>

#include <array>

#include "cli/output/tree.hpp"
#include "resolver/catalog/wording.hpp"
#include "resolver/model/escape.hpp"

namespace farsolve::cli {
namespace {

struct Look {
  std::string_view word;
  Ink ink;
};

// In the order of Action.
constexpr std::array looks{Look{"install", Ink::green}, Look{"upgrade", Ink::cyan}, Look{"downgrade", Ink::yellow},
                           Look{"remove", Ink::red}};

const Look& lookOf(Action action) { return looks[static_cast<std::size_t>(action)]; }
bool replacesVersion(const Step& step) { return step.action == Action::upgrade || step.action == Action::downgrade; }

Row rowOf(const Step& step) {
  const auto shown = [](const std::string& version, const std::string& written) {
    return version.empty() ? "(no version)" : written.empty() ? version : fmt::format("{} ({})", version, written);
  };
  const std::string version = shown(step.version, step.writtenVersion);
  const Look& look = lookOf(step.action);
  return {{std::string(look.word), look.ink},
          {step.name},
          {replacesVersion(step)  ? fmt::format("{} → {}", shown(step.from, step.writtenFrom), version)
           : step.version.empty() ? ""
                                  : version}};
}

std::string describe(const Downloads& downloads) {
  std::string text = "Download: " + counted(downloads.packages, "package");
  if (downloads.unsized == downloads.packages) return text + ".";
  text += fmt::format(", {}{}", downloads.unsized > 0 ? "more than " : "", sizeInWords(downloads.bytes));
  if (downloads.unpackedBytes > 0) text += fmt::format(" ({} unpacked)", sizeInWords(downloads.unpackedBytes));
  return text + ".";
}

void addDownloads(Json& json, const Downloads& downloads) {
  if (downloads.packages == 0) return;
  json.key("download").beginObject().number("packages", downloads.packages).number("unsized", downloads.unsized);
  json.number("bytes", downloads.bytes).number("unpacked_bytes", downloads.unpackedBytes).endObject();
}

void addFixes(Text& text, std::span<const Fix> fixes) {
  std::vector<Row> commands;
  for (const Fix& fix : fixes) {
    if (fix.args.empty()) continue;
    commands.push_back({{commandLine(fix.args), Ink::green}, {fix.effect.empty() ? "" : "(" + fix.effect + ")"}});
    // Releasing a hold is only the first half of its fix.
    if (fix.args.front() == "unhold") commands.push_back({{"  " + fix.text}});
  }
  if (!commands.empty()) text.line("These would work:", Ink::bold).table(commands, 4);
  for (const Fix& fix : fixes) {
    if (fix.args.empty()) text.line(fix.text);
  }
}

void addStep(Json& json, const Step& step) {
  json.field("action", lookOf(step.action).word).field("name", step.name).field("version", step.version);
  if (replacesVersion(step)) json.field("from", step.from);
}

void addWire(Json& json, const Wire& wire) {
  json.field("name", wire.name).field("version", wire.version).number("requirement", wire.requirement);
  json.field("namespace", wire.space).field("capability", wire.capability);
  json.field("capability_version", wire.capabilityVersion);
  json.field("provider", wire.provider).field("provider_version", wire.providerVersion);
}

void addFix(Json& json, const Fix& fix) {
  json.field("text", fix.text);
  if (!fix.args.empty()) json.strings("args", fix.args).field("effect", fix.effect);
}

void addProblem(Json& json, const Problem& problem) {
  json.key("problem").beginObject().field("summary", problem.summary).key("facts").beginArray();
  for (std::size_t reason = 0; reason < problem.reasons.size(); ++reason) {
    for (const Fact& fact : problem.reasons[reason].facts) {
      addPlace(json.beginObject().field("kind", fact.kind).field("text", fact.text), fact.where);
      json.number("reason", reason).endObject();
    }
  }
  json.endArray().objects("reasons", problem.reasons, [](Json& entry, const Reason& reason) {
    addTree(entry.field("summary", reason.summary), reason.tree);
    if (!reason.missing.empty()) entry.strings("missing", reason.missing);
  });
  json.objects("fixes", problem.fixes, addFix).endObject();
}

}  // namespace

Status statusOf(const Verdict& verdict) {
  if (std::holds_alternative<Plan>(verdict)) return Status::yes;
  return std::holds_alternative<Problem>(verdict) ? Status::no : Status::failed;
}

std::span<const std::string> warningsOf(const Verdict& verdict) {
  if (const auto* plan = std::get_if<Plan>(&verdict)) return plan->warnings;
  return {};
}

std::string sizeInWords(std::uint64_t bytes) {
  if (bytes < 1000) return counted(bytes, "byte");
  double size = static_cast<double>(bytes) / 1000;
  std::string_view prefixes = "kMGTPE";
  for (; size >= 999.95; size /= 1000) prefixes.remove_prefix(1);
  return fmt::format("{:.1f} {}B", size, prefixes.front());
}

std::string totalsOf(const Plan& plan) {
  std::array<std::size_t, looks.size()> counts{};
  for (const Step& step : plan.steps) ++counts[static_cast<std::size_t>(step.action)];
  std::vector<std::string> totals;
  for (std::size_t action = 0; action < counts.size(); ++action) {
    if (counts[action] > 0) totals.push_back(fmt::format("{} to {}", counts[action], looks[action].word));
  }
  return totals.empty() ? "nothing to install or remove" : fmt::to_string(fmt::join(totals, ", "));
}

void addSteps(Text& text, std::span<const Step> steps) {
  std::vector<Row> rows;
  rows.reserve(steps.size());
  for (const Step& step : steps) rows.push_back(rowOf(step));
  text.table(rows);
}

void addPlan(Text& text, const Plan& plan) {
  addSteps(text, plan.steps);
  text.line(fmt::format("Plan: {}.", totalsOf(plan)), Ink::bold);
  if (!plan.marked.empty())
    text.line(fmt::format("Already installed, and now marked as asked for: {}.", listOf(plan.marked)));
  if (plan.downloads.packages > 0) text.line(describe(plan.downloads));
  addWarnings(text, plan.warnings);
}

void addWarnings(Text& text, std::span<const std::string> warnings) {
  for (const std::string& warning : warnings) text.add("warning: ", Ink::yellow).line(warning);
}

void addProblem(Text& text, const Problem& problem) {
  if (problem.reasons.empty()) text.line(problem.summary, Ink::bold);
  bool afterTree = false;
  for (const Reason& reason : problem.reasons) {
    if (afterTree) text.line();
    text.line(reason.summary, Ink::bold);
    afterTree = !reason.tree.empty();
    if (afterTree) addTree(text.line(), shortened(reason));
    if (reason.missing.empty()) continue;
    if (afterTree) text.line();
    text.line(fmt::format("Also missing: {}.", fmt::join(reason.missing, "; ")));
  }
  if (afterTree && !problem.fixes.empty()) text.line();
  addFixes(text, problem.fixes);
}

void addWires(Json& json, std::span<const Wire> wires) {
  if (!wires.empty()) json.objects("wires", wires, addWire);
}

void addVerdict(Json& json, const Verdict& verdict) {
  if (const auto* plan = std::get_if<Plan>(&verdict)) {
    json.objects("steps", plan->steps, addStep);
    addWires(json, plan->wires);
    addDownloads(json, plan->downloads);
  } else if (const auto* problem = std::get_if<Problem>(&verdict)) {
    addProblem(json, *problem);
  } else {
    addError(json.key("error"), Error(std::get<Unknown>(verdict).why));
    json.flag("unknown", true);
  }
}

void addWarnings(Json& json, std::span<const std::string> ofWorkspace, std::span<const std::string> ofAnswer) {
  json.key("warnings").beginArray();
  for (const auto warnings : {ofWorkspace, ofAnswer}) {
    for (const std::string& warning : warnings) json.string(warning);
  }
  json.endArray();
}

void addError(Json& json, const Error& error) {
  addPlace(json.beginObject().field("message", error.cause()), error.where());
  json.endObject();
}

}  // namespace farsolve::cli
