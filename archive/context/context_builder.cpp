#include "archive/context/context_builder.hpp"

#include <fmt/format.h>

#include "adl/link.hpp"
#include "adl/text/target.hpp"
#include "archive/context/lost_attributes.hpp"
#include "archive/context/project_layer.hpp"
#include "archive/formats/package_file.hpp"
#include "archive/formats/package_format.hpp"
#include "archive/sources/source.hpp"
#include "resolver/model/spec.hpp"
#include "resolver/model/text.hpp"
#include "resolver/plan/overrides.hpp"

namespace farsolve {
namespace {

constexpr std::size_t hypothesesKept = 16;

std::shared_ptr<const ResolveContext> borrowed(const ResolveContext& context, std::shared_ptr<const void> owner = {}) {
  return {std::move(owner), &context};
}

std::vector<PackageId> idsOf(const Catalog& catalog, const std::vector<Description>& packages) {
  std::vector<PackageId> ids(packages.size());
  std::ranges::transform(packages, ids.begin(), [&](const Description& package) {
    return findExactly(catalog, package.name, package.version);
  });
  return ids;
}

bool isFileSpec(const std::string& spec, const Catalog& catalog) {
  const bool hasExtension = isPackageFileName(spec);
  if (!hasExtension && !contains(spec, '/')) return false;
  std::error_code ignored;
  if (std::filesystem::is_regular_file(spec, ignored)) return true;
  if (hasExtension && catalog.named(spec).empty()) throw InputError({spec}, "no such package file");
  return false;
}

/// The specs that are paths of package files, sorted.
std::vector<std::string> fileSpecs(std::span<const std::string> specs, const Catalog& catalog) {
  std::vector<std::string> files;
  for (const std::string& spec : specs) {
    if (isFileSpec(spec, catalog)) files.push_back(spec);
  }
  sortUnique(files);
  return files;
}

}  // namespace

std::shared_ptr<const ResolveContext> ContextBuilder::build(const ContextInputs& inputs) const {
  if (inputs.purpose == ContextInputs::request && needsNoIndex(inputs.specs)) {
    if (inputs.withRoot) return borrowed(rootAlone());
    const auto context = std::make_shared<ResolveContext>();
    addSources(*context, std::make_shared<Catalog>(indexer_.open({}).segment));
    return context;
  }

  inputs.needsSources ? sources_.requireAll() : sources_.warnOfUnopened(root_.reporter());
  const Policy& policy = inputs.policy != nullptr ? *inputs.policy : root_.defaults();
  const Defines defines = definesOf(policy);
  std::shared_ptr<const ResolveContext> base = cachedLayers({inputs.withRoot && inputs.purpose != ContextInputs::check,
                                                             {inputs.with.begin(), inputs.with.end()},
                                                             defines,
                                                             policy.strictIndex});
  requireIndexes(*base->catalog, inputs.specs);
  if (inputs.purpose == ContextInputs::check) return base;
  if (inputs.purpose == ContextInputs::listing) {
    return borrowed(listing_.get([&] {
      ResolveContext context = baseLayers();
      addOnDemand(context, {Coverage::listable});
      return context;
    }));
  }

  std::vector<std::string> unclaimed(inputs.specs.begin(), inputs.specs.end());
  std::erase_if(unclaimed, [&](const std::string& spec) {
    return sources_.isProject(spec) || (project_ != nullptr && spec == project_->file);
  });
  const std::vector<std::string> files = fileSpecs(unclaimed, *base->catalog);
  const bool asksForExport =
      std::ranges::any_of(inputs.specs, [](const std::string& spec) { return spec.starts_with(exportPrefix); });
  if (files.empty() && downloads_.empty() && !asksForExport && project_ == nullptr) return base;
  const auto context = std::make_shared<ResolveContext>(*base);
  addFiles(*context, files, defines);
  addDownloads(*context, defines);
  if (project_ != nullptr) addProject(*context, *project_, policy);
  asksForExport ? platform_.addTo(*context) : platform_.addIfSought(*context);
  return context;
}

const ResolveContext& ContextBuilder::sourcesAndRoot() const {
  sources_.warnOfUnopened(root_.reporter());
  return baseLayers();
}

const ResolveContext& ContextBuilder::baseLayers() const {
  return sourcesAndRoot_.get([&] {
    ResolveContext context;
    addSources(context, sources_.catalog());
    addRoot(context);
    restoreLostAttributes(context, root_.defaults().strictIndex);
    platform_.addIfSought(context);
    return context;
  });
}

ResolveContext ContextBuilder::rootAmong(std::vector<Description> packages) const {
  const Catalog empty(indexer_.open({}).segment);
  ResolveContext context;
  addSources(context, std::make_shared<Catalog>(packages.empty() ? empty : overlay(empty, std::move(packages))));
  addRoot(context);
  platform_.addIfSought(context);
  return context;
}

const ResolveContext& ContextBuilder::rootAlone() const {
  return rootAlone_.get([&] { return rootAmong({}); });
}

/// Layers 1 to 4.
std::shared_ptr<const ResolveContext> ContextBuilder::cachedLayers(const Premises& premises) const {
  if (premises.withRoot && premises.with.empty() && premises.defines == definesOf(root_.defaults()) &&
      premises.strictIndex == root_.defaults().strictIndex)
    return borrowed(baseLayers());
  const std::shared_ptr<const Lazy<ResolveContext>> slot = slotFor(premises);
  const auto make = [&] {
    const bool buildsOnBase = premises.withRoot && !premises.strictIndex;
    ResolveContext context = buildsOnBase ? baseLayers() : ResolveContext();
    if (!buildsOnBase) addSources(context, sources_.catalog());
    if (!buildsOnBase && premises.withRoot) addRoot(context);
    addHypothesis(context, premises.with);
    applyDefines(context, root_, premises.defines);
    restoreLostAttributes(context, premises.strictIndex);
    platform_.addIfSought(context);
    return context;
  };
  return borrowed(slot->get(make), slot);
}

std::shared_ptr<const Lazy<ResolveContext>> ContextBuilder::slotFor(const Premises& premises) const {
  const std::scoped_lock lock(mutex_);
  const auto found = std::ranges::find(hypotheses_, premises, &Hypotheses::value_type::first);
  if (found == hypotheses_.end()) {
    hypotheses_.emplace_front(premises, std::make_shared<Lazy<ResolveContext>>());
  } else {
    hypotheses_.splice(hypotheses_.begin(), hypotheses_, found);
  }
  if (hypotheses_.size() > hypothesesKept) hypotheses_.pop_back();
  return hypotheses_.front().second;
}

void ContextBuilder::addSources(ResolveContext& context, std::shared_ptr<const Catalog> catalog) const {
  context.catalog = std::move(catalog);
  context.sourceNames = sources_.locations();
  context.mayOffer = [this](std::size_t source, std::string_view name) { return sources_.mayOffer(source, name); };
  context.wishOf = sources_.wishReader();
  context.rules = {classRule_};
}

void ContextBuilder::addRoot(ResolveContext& context) const {
  root_.addTo(context, indexer_);
  std::vector<PackageId> installed(context.installed.size());
  std::ranges::transform(context.installed, installed.begin(), &Installed::id);
  applyDefines(context, root_, installed, {});
  addOnDemand(context, {Coverage::installed});
  applyDefines(context, root_, definesOf(root_.defaults()));
  applyOverrides(context);
}

/// A package that is installed stays as it is, whatever the further sources say of it.
void ContextBuilder::addHypothesis(ResolveContext& context, const std::vector<std::string>& with) const {
  if (with.empty()) return;
  std::vector<Description> added = describeAll(indexer_.open(sourcesAt(with)).segment);
  if (!context.installed.empty()) added = root_.withoutInstalled(std::move(added));
  offerFirst(context, std::move(added));
}

void ContextBuilder::addFiles(ResolveContext& context, const std::vector<std::string>& files,
                              const Defines& defines) const {
  if (files.empty()) return;
  std::vector<Description> packages(files.size());
  std::ranges::transform(files, packages.begin(), [](const std::string& file) { return readOnePackage(file); });
  offerFirst(context, packages);
  applyDefines(context, root_, idsOf(*context.catalog, packages), defines);
  for (std::size_t at = 0; at < files.size(); ++at) {
    const PackageId id = findExactly(*context.catalog, packages[at].name, packages[at].version);
    const PackageView package = (*context.catalog)[id];
    // A package that its own filter rules out is sound, so it gets a refusal like any other request.
    if (package->defective && !package.defect().starts_with(onlyForPrefix)) {
      throw InputError({files[at]}, std::string(package.defect()));
    }
    if (package.digest() != packages[at].digest) {
      throw InputError({files[at]},
                       fmt::format("{} is also in {}, with different bytes", package.label(), package.location()));
    }
    context.files[files[at]] = id;
  }
}

void ContextBuilder::addDownloads(ResolveContext& context, const Defines& defines) const {
  if (downloads_.empty()) return;
  layOver(context, downloads_);
  applyDefines(context, root_, idsOf(*context.catalog, downloads_), defines);
}

void ContextBuilder::addOnDemand(ResolveContext& context, const Coverage& coverage) const {
  for (const auto& source : sources_.onDemand()) source->extend(context, root_, coverage);
}

/// True if all specs and installed packages belong to on-demand sources. Such a request skips indexing, which in a
/// Maven repository would open every jar.
bool ContextBuilder::needsNoIndex(std::span<const std::string> specs) const {
  const std::vector<InstalledPackage>& installed = root_.state().packages;
  const auto isClaimed = [&](const std::string& spec) { return sources_.claimant(spec) != nullptr; };
  const auto isOnDemand = [&](const InstalledPackage& each) { return sources_.onDemandFor(each.format) != nullptr; };
  const auto isOffered = [&](const std::string& spec) {
    return sources_.claimant(spec)->has(spec, rootAlone(), root_);
  };
  // Beside a project, an artifact is looked for where the project says.
  const auto isProject = [&](const std::string& spec) { return sources_.isProject(spec); };
  return !(specs.empty() && installed.empty()) && std::ranges::all_of(specs, isClaimed) &&
         std::ranges::all_of(installed, isOnDemand) &&
         (std::ranges::any_of(specs, isProject) || std::ranges::all_of(specs, isOffered));
}

/// A URL without an index is a mistake, unless it may be an on-demand source that something here asks for.
void ContextBuilder::requireIndexes(const Catalog& catalog, std::span<const std::string> specs) const {
  const auto isSought = [&](const std::unique_ptr<OnDemandSource>& source) {
    return catalog.seeks(source->space()) ||
           std::ranges::any_of(specs, [&](const std::string& spec) { return source->claims(spec); });
  };
  if (std::ranges::none_of(sources_.onDemand(), isSought)) sources_.requireIndexes();
}

}  // namespace farsolve
