#include "archive/linkage/visibility.hpp"

#include "archive/formats/package_format.hpp"
#include "archive/linkage/project_classes.hpp"
#include "resolver/model/lists.hpp"
#include "resolver/model/spaces.hpp"
#include "resolver/model/text.hpp"
#include "resolver/plan/imports.hpp"

namespace farsolve {
namespace {

std::span<const WireRef> wiresFrom(const Selection& selection, PackageId package) {
  return withKey(selection.wiring, package, &WireRef::package);
}

class BundleVisibility {
 public:
  BundleVisibility(const Catalog& catalog, const Selection& selection) : catalog_(catalog), selection_(selection) {
    for (const WireRef& wire : selection.wiring) {
      if (wire.provider != noId && requirementOf(catalog, wire).visibility == Visibility::host)
        attachments_.push_back(wire);
    }
  }

  std::vector<Supplier> of(PackageId host) && {
    const Supplier self{host, {{host}}};
    for (const Supplier& part : partsOf(self)) {
      for (const WireRef& wire : wiresFrom(selection_, part.package)) {
        if (wire.provider == noId || wire.to() == host || wire.from() != host ||
            requirementOf(catalog_, wire).visibility != Visibility::package)
          continue;
        const PackageView provider = catalog_[wire.provider];
        Supplier exporter = along(wire, part);
        exporter.imported = provider.text(provider.segment().keys[capabilityOf(catalog_, wire).key].name);
        addSpace(exporter, true);
      }
    }
    addSpace(self, true);
    return std::move(suppliers_);
  }

 private:
  [[nodiscard]] Supplier along(const WireRef& wire, Supplier from) const {
    from.basis.add({{wire.package, wire.provider}, {}, {wire}});
    from.package = wire.to();
    return from;
  }

  [[nodiscard]] std::vector<Supplier> partsOf(const Supplier& host) const {
    std::vector<Supplier> parts{host};
    for (const WireRef& wire : attachments_) {
      if (wire.provider != host.package) continue;
      parts.push_back(along(wire, host));
      parts.back().package = wire.package;
    }
    return parts;
  }

  /// The bundles that it requires, then itself and its fragments.
  void addSpace(const Supplier& host, bool isFirst) {
    if (isFirst) visited_.clear();
    if (contains(visited_, host.package)) return;
    visited_.push_back(host.package);
    const std::vector<Supplier> parts = partsOf(host);
    for (const Supplier& part : parts) {
      for (const WireRef& wire : wiresFrom(selection_, part.package)) {
        const Visibility visibility = requirementOf(catalog_, wire).visibility;
        if (wire.provider == noId || wire.from() != host.package ||
            !(visibility == Visibility::reexport || (isFirst && visibility == Visibility::exports)))
          continue;
        Supplier required = along(wire, part);
        required.exportsOnly = true;
        addSpace(required, false);
      }
    }
    suppliers_.insert(suppliers_.end(), parts.begin(), parts.end());
  }

  const Catalog& catalog_;
  const Selection& selection_;
  std::vector<WireRef> attachments_;
  std::vector<PackageId> visited_;
  std::vector<Supplier> suppliers_;
};

std::vector<Supplier> requiredBy(const Catalog& catalog, const Selection& selection, PackageId viewer) {
  std::vector<Supplier> suppliers{{viewer, {{viewer}}}};
  IdMap seen = positionsOf({viewer});
  const auto follow = [&](std::size_t from, PackageId part, const RequirementRecord& requirement) {
    Basis step{{part}};
    for (const Match match : catalog.matches(requirement.need)) {
      if (!selection.has(match.package)) {
        step.absent.push_back(match.package);
        continue;
      }
      const PackageId provider = catalog[match.package]->owner;
      if (!seen.insert(provider).second) return;
      step.present.push_back(match.package);
      step.add(suppliers[from].basis);
      suppliers.push_back({.package = provider, .basis = std::move(step), .need = from == 0 ? requirement.need : noId});
      return;
    }
  };
  for (std::size_t at = 0; at < suppliers.size(); ++at) {
    const PackageId owner = suppliers[at].package;
    for (PackageId part = owner; part <= owner + catalog[owner]->variants; ++part) {
      for (const RequirementRecord& requirement : catalog[part].requirements()) {
        if (selection.has(part) && !repels(requirement.kind)) follow(at, part, requirement);
      }
    }
  }
  return suppliers;
}

}  // namespace

void Basis::add(const Basis& more) {
  const auto unite = [](auto& list, const auto& added) {
    list.insert(list.end(), added.begin(), added.end());
    sortUnique(list);
  };
  unite(present, more.present);
  unite(absent, more.absent);
  unite(wires, more.wires);
}

bool isClassPathJar(std::string_view path) {
  return path.starts_with("lib/") && path.ends_with(".jar") && std::ranges::count(path, '/') == 1;
}

bool isOnClassPath(const PackageView& package) {
  return package->hasFiles && !package->wired && std::ranges::any_of(package.files(), [&](const FileRecord& file) {
           return isClassPathJar(package.text(file.path));
         });
}

bool hasClasses(const PackageView& package) {
  if (!package->hasFiles || package->platform) return isCompiledProject(package);
  if (formatNamed(package.format()).classes == ClassLoading::classPath) return isOnClassPath(package);
  return std::ranges::any_of(package.files(), [&](const FileRecord& file) {
    const std::string_view path = package.text(file.path);
    return path.ends_with(".class") || path.ends_with(".jar");
  });
}

std::vector<PackageId> classPathOf(const Task& task, const Selection& selection) {
  std::vector<PackageId> jars;
  std::ranges::copy_if(selection.members(), std::back_inserter(jars),
                       [&](PackageId id) { return isOnClassPath(task.catalog()[id]); });
  task.catalog().sort(jars);
  const IdMap ordered = positionsOf(inClassPathOrder(task, selection));
  std::ranges::stable_sort(jars, std::greater(), [&](PackageId id) {
    if (ordered.has(id)) return UINT64_MAX - 1 - ordered.find(id);
    return task.isInstalled(id) ? task.context->installed[task.installedAt.find(id)].arrival : UINT64_MAX;
  });
  return jars;
}

std::vector<Supplier> suppliersOf(const Task& task, const Selection& selection, PackageId viewer) {
  const Catalog& catalog = task.catalog();
  if (catalog[viewer]->wired) return BundleVisibility(catalog, selection).of(viewer);
  std::vector<Supplier> suppliers;
  if (!isOnClassPath(catalog[viewer]) && !isCompiledProject(catalog[viewer]))
    suppliers = requiredBy(catalog, selection, viewer);
  std::set<std::string_view> names;
  for (const Supplier& supplier : suppliers) names.insert(catalog[supplier.package].name());
  std::vector<PackageId> others = selection.members();
  catalog.sort(others);
  const std::vector<PackageId> jars = classPathOf(task, selection);
  others.insert(others.begin(), jars.begin(), jars.end());
  moveToFront(others, [&](PackageId id) { return isCompiledProject(catalog[id]); });
  for (const PackageId id : others) {
    if (!catalog[id]->wired && hasClasses(catalog[id]) && names.insert(catalog[id].name()).second)
      suppliers.push_back({id, {{id}}});
  }
  // A stamped bundle can serve a stamped jar, and the class path then ends with the bundles.
  for (const RequirementRecord& requirement : catalog[viewer].requirements()) {
    if (!isImport(catalog, requirement)) continue;
    for (const Match match : catalog.matches(requirement.need)) {
      const PackageId id = match.package;
      if (selection.has(id) && names.insert(catalog[id].name()).second) suppliers.push_back({id, {{id}}});
    }
  }
  return suppliers;
}

PackageId hostOf(const Catalog& catalog, const Selection& selection, PackageId package) {
  for (const WireRef& wire : wiresFrom(selection, package)) {
    if (wire.provider != noId && requirementOf(catalog, wire).visibility == Visibility::host) return wire.provider;
  }
  return package;
}

bool exportsPackage(const PackageView& bundle, std::string_view javaPackage) {
  return std::ranges::any_of(bundle.capabilities(), [&](const CapabilityRecord& capability) {
    const KeyRecord& key = bundle.segment().keys[capability.key];
    return bundle.text(key.name) == javaPackage && bundle.text(key.space) == javaPackageSpace;
  });
}

}  // namespace farsolve
