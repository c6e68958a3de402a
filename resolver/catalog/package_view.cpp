#include "resolver/catalog/package_view.hpp"

#include "resolver/catalog/attributes.hpp"

namespace farsolve {

std::string PackageView::label() const {
  std::string label(name());
  if (!version().empty()) label.append(" ").append(shownVersion());
  return label;
}

TextMap PackageView::about() const { return unpackTexts(text(details().about)); }

TextMap PackageView::properties() const { return unpackTexts(text(details().properties)); }

Where PackageView::origin(const RequirementRecord& requirement) const {
  const OriginRecord& origin = segment_->origins[&requirement - segment_->requirements.data()];
  if (!text(origin.file).empty()) return {std::string(text(origin.file)), origin.line};
  const std::string_view descriptor = text(details().descriptor);
  return {std::string(descriptor.empty() ? location() : descriptor), origin.line};
}

Relations PackageView::relations() const {
  Relations relations;
  for (const CapabilityRecord& capability : capabilities()) {
    relations.capabilities.push_back(capabilityOf(*segment_, capability));
  }
  for (const RequirementRecord& requirement : requirements()) {
    const OriginRecord& origin = segment_->origins[&requirement - segment_->requirements.data()];
    relations.requirements.push_back({alternativesOf(*segment_, requirement.need), requirement.kind,
                                      requirement.optional, requirement.shapesOwner, std::string(text(origin.file)),
                                      origin.line, requirement.visibility, requirement.greedy});
  }
  return relations;
}

Description PackageView::describe() const {
  Description package;
  package.name = name();
  package.version = version();
  package.format = format();
  package.order = record_->order;
  package.exclusive = record_->exclusive;
  package.singleton = record_->singleton;
  package.wired = record_->wired;
  package.platform = record_->platform;
  package.truncated = record_->truncated;
  package.relations = relations();
  for (PackageId variant = 1; variant <= record_->variants; ++variant) {
    package.variants.push_back(PackageView(*segment_, id_ + variant).relations());
  }
  for (const FileRecord& file : files()) {
    package.files.push_back({std::string(text(file.path)), std::string(text(file.digest))});
  }
  package.source = record_->source;
  package.location = location();
  package.descriptor = text(details().descriptor);
  package.digest = digest();
  package.formatData = formatData();
  package.defect = defect();
  package.size = details().size;
  package.unpackedSize = details().unpackedSize;
  package.about = about();
  package.properties = properties();
  package.writtenVersion = writtenVersion();
  return package;
}

bool listedBefore(const PackageView& left, const PackageView& right) {
  if (&left.segment() == &right.segment()) return left.id() < right.id();
  if (left.name() != right.name()) return left.name() < right.name();
  if (left->order != right->order) return left->order < right->order;
  if (const int order = compareVersions(left, right)) return order > 0;
  return left.version() != right.version() ? left.version() < right.version() : left.id() < right.id();
}

std::vector<Atom> alternativesOf(const Segment& segment, NeedId need) {
  std::vector<Atom> atoms;
  for (const AtomRecord& atom : segment.atoms[need - segment.firstNeed]) {
    const KeyRecord& key = segment.keys[atom.key];
    atoms.push_back({std::string(segment.text(key.space)), std::string(segment.text(key.name)),
                     std::string(segment.text(atom.range)), std::string(segment.text(atom.filter))});
  }
  return atoms;
}

}  // namespace farsolve
