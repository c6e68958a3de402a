#include "archive/context/lost_attributes.hpp"

#include <fmt/format.h>

#include "adl/jar/manifest.hpp"
#include "adl/osgi/resource.hpp"
#include "adl/osgi/spaces.hpp"
#include "archive/context/overlay.hpp"
#include "archive/formats/bundle_jar.hpp"
#include "resolver/model/condition.hpp"
#include "resolver/model/text.hpp"

namespace farsolve {
namespace {

/// The needs without a match that name an export with mandatory attributes.
IdMap starvedNeeds(const Catalog& catalog) {
  IdMap needs;
  for (const Segment& segment : catalog.segments()) {
    for (const CapabilityRecord& capability : segment.capabilities) {
      if (!capability.picky || segment.text(segment.keys[capability.key].space) != javaPackageSpace) continue;
      for (const NeedId need : catalog.needsNaming(javaPackageSpace, segment.text(segment.keys[capability.key].name))) {
        if (catalog.matches(need).empty()) needs.insert(need);
      }
    }
  }
  return needs;
}

/// The tests that the best export lacks to meet an import; none if more than that is amiss with every one.
std::vector<std::string> lostTests(const Catalog& catalog, const Atom& atom) {
  const Condition condition(atom);
  for (const Offer& offer : catalog.offers({&atom, 1})) {
    Capability capability = capabilityOf(offer);
    const std::vector<std::string> mandatory = std::exchange(capability.mandatory, {});
    if (!condition.admits(capability, offer.package->order)) continue;
    std::vector<std::string> tests;
    for (const Attribute& attribute : capability.attributes) {
      if (contains(mandatory, attribute.name))
        tests.push_back(Filter{Filter::Op::equal, attribute.name, osgi::valueText(attribute)}.text());
    }
    if (!tests.empty()) return tests;
  }
  return {};
}

}  // namespace

void restoreLostAttributes(ResolveContext& context, bool ofInstalledOnly) {
  const Catalog& catalog = *context.catalog;
  if (!catalog.seeks(javaPackageSpace) || (ofInstalledOnly && context.installed.empty())) return;
  const IdMap needs = starvedNeeds(catalog);
  std::vector<Description> changed;
  for (const PackageId id : catalog.requirersOf(needs, [](const RequirementRecord& each) {
         return !each.optional && each.visibility == Visibility::package;
       })) {
    Description bundle = catalog[id].describe();
    const bool isOfIndex = bundle.format == osgi::formatName && !bundle.descriptor.ends_with(manifestEntry);
    if (!isOfIndex || (ofInstalledOnly && std::ranges::count(context.installed, id, &Installed::id) == 0)) continue;
    const std::size_t before = bundle.properties.size();
    for (std::size_t at = 0; at < bundle.relations.requirements.size(); ++at) {
      Requirement& requirement = bundle.relations.requirements[at];
      if (!needs.has(catalog[id].requirements()[at].need) || requirement.optional ||
          requirement.alternatives.size() != 1)
        continue;
      Atom atom = requirement.alternatives.front();
      const std::vector<std::string> tests = lostTests(catalog, atom);
      if (tests.empty()) continue;
      bundle.properties[std::string(assumedPrefix) + atom.name] = fmt::to_string(fmt::join(tests, "\n"));
      atom.filter = fmt::format("(&{}{})", atom.filter, fmt::join(tests, ""));
      requirement.alternatives.push_back(std::move(atom));
    }
    if (bundle.properties.size() != before) changed.push_back(std::move(bundle));
  }
  if (!changed.empty()) layOver(context, std::move(changed));
}

}  // namespace farsolve
