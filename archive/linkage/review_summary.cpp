#include "archive/linkage/review_summary.hpp"

#include <fmt/format.h>

#include "archive/io/cache_folder.hpp"
#include "archive/io/digest.hpp"
#include "archive/io/files.hpp"
#include "archive/linkage/class_collisions.hpp"
#include "archive/linkage/package_classes.hpp"
#include "archive/linkage/plan_review.hpp"
#include "archive/linkage/project_classes.hpp"
#include "archive/sources/index_cache.hpp"
#include "archive/sources/listing.hpp"
#include "resolver/model/text.hpp"

// A file has its checksum in front, and then fields that each end with a zero and start with a letter for their kind.
namespace farsolve {
namespace {

constexpr std::string_view notAtHand = " not at hand.";

enum FieldKind : char {
  declarerField = 'd',
  fileField = 'f',
  evidenceField = 'e',
  breaksField = 'b',
  harmfulField = 'h',
  collisionField = 'c',
  linkageField = 'l',
};

ReviewSummary summarise(PlanReview& review, const Task& task, const Selection& selection) {
  const ClassIndexCache& classIndexes = review.classes().cache();
  ReviewSummary summary;
  for (const Breakage& breakage : review.breakages()) {
    summary.hasBreaks = true;
    summary.hasHarmfulOrder = summary.hasHarmfulOrder || review.harmfulOrder(breakage);
    summary.linkage.push_back(review.describe(breakage) + ".");
  }
  const std::vector<InputError>& errors = review.classes().errors();
  const std::size_t absent = review.classes().absent().size();
  if (!errors.empty()) {
    summary.damage = errors.front();
    summary.linkage.push_back(
        fmt::format("Linkage was not checked in full: {}{}.", errors.front().what(),
                    errors.size() == 1 ? "" : fmt::format(" ({} packages are damaged)", errors.size())));
  }
  if (absent != 0) summary.linkage.push_back(notChecked("Linkage was", absent));
  if (const std::string& defect = classIndexes.jdk().defect(); !defect.empty() && errors.empty() && absent == 0)
    summary.linkage.push_back(fmt::format("Linkage with the JDK was not checked: {}.", defect));
  for (const jvm::AcceptedBreak& stale : review.staleEntries()) {
    if (absent != 0 || !errors.empty()) break;
    summary.linkage.push_back(fmt::format("{}:{}: \"{} needs {}\" is stale; the plan has no such break.",
                                          stale.where.file, stale.where.line, stale.from, stale.reference));
  }
  if (task.policy.allowCollisions || !task.context->closures.empty())
    summary.collisions = collisionWarnings(task, selection, classIndexes);
  return summary;
}

/// Empty if the summary is not to be kept.
std::string keyOf(const Task& task, const Selection& selection, const JdkClasses& jdk) {
  const std::vector<PackageId> jars = classPathOf(task, selection);
  const Catalog& catalog = task.catalog();
  const auto isElsewhere = [&](PackageId id) {
    return hasClasses(catalog[id]) && !contains(jars, id) && !isCompiledProject(catalog[id]);
  };
  const auto isUnsure = [&](PackageId id) { return catalog[id].digest().empty() || !isAtHand(catalog[id]); };
  if (std::ranges::any_of(selection.members(), isElsewhere) || std::ranges::any_of(jars, isUnsure)) return {};
  const Policy& policy = task.policy;
  std::string facts = fmt::format("{}{} {} {}\n{} {} {} {}\n", programIdentity(), jdk.file(), jdk.javaRelease(),
                                  stampFile(jdk.file()).stamp, policy.apiScope == ApiScope::all,
                                  policy.allowCollisions || !task.context->closures.empty(), policy.apiIgnoreFile,
                                  policy.apiIgnoreFile.empty() ? "" : digestOfFile(policy.apiIgnoreFile));
  const auto add = [&](PackageId id, std::string_view role) {
    facts += fmt::format("{} {} {} {}\n", role, catalog[id].label(), catalog[id].format(), catalog[id].digest());
  };
  for (const PackageId id : selection.members()) {
    if (isCompiledProject(catalog[id])) add(id, compiledFingerprint(catalog[id]));
  }
  const auto requested = requestedMembers(task, selection);
  for (const PackageId id : jars) {
    add(id, requested.contains(id) ? "requested" : "member");
    for (const PackageId other : catalog.named(catalog[id].name()))
      add(other, isAtHand(catalog[other]) ? "near" : "far");
  }
  for (const Installed& each : task.context->installed)
    add(each.id, fmt::format("installed {} {}", each.askedFor, each.arrival));
  return digestOf(facts);
}

/// A digest of what the things outside the catalog that a review has looked at are like now. Empty if one of those
/// files has changed since that time, so that the review may have seen other bytes.
std::string stateOf(const Task& task, const AbsentClasses::Evidence& evidence,
                    std::chrono::system_clock::time_point since = std::chrono::system_clock::now()) {
  bool isSettled = true;
  const auto stampOf = [&](const std::string& path) {
    const SourceFile file = stampFile(path, since);
    isSettled &= file.settled;
    return file.stamp;
  };
  std::set<std::string> facts;
  for (const std::string& file : evidence.files) facts.insert(std::to_string(stampOf(file)));
  for (const PackageId id : evidence.declarers) {
    const PackageView package = task.catalog()[id];
    const auto declared = task.context->compiledWith ? task.context->compiledWith(package) : std::nullopt;
    facts.insert(fmt::format("{} {}", package.label(), declared.has_value()));
    for (const CompiledWith& jar : declared.value_or(std::vector<CompiledWith>())) {
      facts.insert(fmt::format("{} {} {} {} {}", package.label(), jar.name, jar.version, jar.isOptional,
                               jar.file.empty() ? 0 : stampOf(jar.file)));
    }
  }
  return isSettled ? digestOf(fmt::to_string(fmt::join(facts, "\n"))) : "";
}

std::string encodeSummary(const ReviewSummary& summary, const Task& task, const AbsentClasses::Evidence& evidence,
                          std::string_view state) {
  std::string fields;
  const auto add = [&](FieldKind kind, std::string_view text) { fields.append(1, kind).append(text).push_back('\0'); };
  for (const PackageId id : evidence.declarers) add(declarerField, task.catalog()[id].label());
  for (const std::string& file : evidence.files) add(fileField, file);
  add(evidenceField, state);
  if (summary.hasBreaks) add(breaksField, "");
  if (summary.hasHarmfulOrder) add(harmfulField, "");
  for (const std::string& line : summary.collisions) add(collisionField, line);
  for (const std::string& line : summary.linkage) add(linkageField, line);
  return sealed(fields);
}

std::optional<ReviewSummary> decodeSummary(std::string_view bytes, const Task& task, const Selection& selection) {
  bytes = unsealed(bytes);
  if (bytes.empty()) return std::nullopt;
  ReviewSummary summary;
  AbsentClasses::Evidence evidence;
  while (!bytes.empty()) {
    const char kind = bytes.front();
    bytes.remove_prefix(1);
    const std::string_view text = takeUntil(bytes, '\0');
    if (kind == declarerField) {
      std::ranges::copy_if(selection.members(), std::inserter(evidence.declarers, evidence.declarers.end()),
                           [&](PackageId id) { return task.catalog()[id].label() == text; });
    }
    if (kind == fileField) evidence.files.emplace(text);
    if (kind == evidenceField && text != stateOf(task, evidence)) return std::nullopt;
    if (kind == collisionField) summary.collisions.emplace_back(text);
    if (kind == linkageField) summary.linkage.emplace_back(text);
    summary.hasBreaks |= kind == breaksField;
    summary.hasHarmfulOrder |= kind == harmfulField;
  }
  return summary;
}

}  // namespace

std::string notChecked(std::string_view what, std::size_t count) {
  return fmt::format("{} not checked for {} package{}{}", what, count,
                     count == 1 ? " whose archive is" : "s whose archives are", notAtHand);
}

bool isNotChecked(std::string_view warning) { return warning.ends_with(notAtHand); }

std::vector<std::string> collisionWarnings(const Task& task, const Selection& selection,
                                           const ClassIndexCache& classIndexes) {
  std::vector<std::string> lines;
  for (const Nogood& collision : classCollisions(task, selection, classIndexes, JarPairs::all))
    lines.push_back(
        fmt::format("{}; {} goes in front.", collision.text, task.catalog()[collision.packages.front()].label()));
  return lines;
}

std::optional<ReviewSummary> ReviewSummaries::recall(const Task& task, const Selection& selection,
                                                     const std::string& key) const {
  if (key.empty()) return std::nullopt;
  std::unique_lock lock(mutex_);
  const std::string remembered = latest_.first == key ? latest_.second : "";
  lock.unlock();
  return decodeSummary(remembered.empty() ? classIndexes_.load(key + ".review").value_or("") : remembered, task,
                       selection);
}

std::optional<ReviewSummary> ReviewSummaries::recall(const Task& task, const Selection& selection) const {
  return recall(task, selection, keyOf(task, selection, classIndexes_.jdk()));
}

ReviewSummary ReviewSummaries::of(const Task& task, const Selection& selection) const {
  const std::string key = keyOf(task, selection, classIndexes_.jdk());
  if (std::optional<ReviewSummary> known = recall(task, selection, key)) return std::move(*known);
  PlanReview review(task, selection, classIndexes_, extentOf(task.policy));
  ReviewSummary summary = summarise(review, task, selection);
  if (key.empty() || summary.damage) return summary;
  const std::string state = stateOf(task, review.evidence(), classIndexes_.start());
  if (state.empty()) return summary;
  std::string bytes = encodeSummary(summary, task, review.evidence(), state);
  classIndexes_.store(key + ".review", [&] { return bytes; });
  const std::scoped_lock lock(mutex_);
  latest_ = {key, std::move(bytes)};
  return summary;
}

}  // namespace farsolve
