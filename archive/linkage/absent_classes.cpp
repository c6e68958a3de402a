#include "archive/linkage/absent_classes.hpp"

#include <fmt/format.h>

#include "adl/classfile/names.hpp"
#include "archive/linkage/package_classes.hpp"
#include "resolver/model/text.hpp"
#include "resolver/plan/imports.hpp"

namespace farsolve {
namespace {

/// The release that took the package out of the JDK, or 0.
unsigned removalOf(std::string_view package) {
  constexpr std::array<std::pair<std::string_view, unsigned>, 13> removed{{{"javax/activation", 11},
                                                                           {"javax/activity", 11},
                                                                           {"javax/jws", 11},
                                                                           {"javax/rmi/CORBA", 11},
                                                                           {"javax/xml/bind", 11},
                                                                           {"javax/xml/soap", 11},
                                                                           {"javax/xml/ws", 11},
                                                                           {"org/omg", 11},
                                                                           {"java/security/acl", 14},
                                                                           {"jdk/nashorn", 15},
                                                                           {"java/rmi/activation", 17},
                                                                           {"com/sun/image/codec", 9},
                                                                           {"java/applet", 26}}};
  for (const auto& [name, release] : removed) {
    if (package.starts_with(name) && (package.size() == name.size() || package[name.size()] == '/')) return release;
  }
  return 0;
}

/// The same class on the other side of Jakarta EE's renaming, or nothing.
std::string renamed(std::string_view name) {
  const std::string_view top = takeUntil(name, '/');
  return top == "javax" || top == "jakarta" ? fmt::format("{}/{}", top == "javax" ? "jakarta" : "javax", name) : "";
}

/// Whether a class uses another inside a handler for its absence, as to find out whether it is there.
bool probesFor(const jvm::ClassInfo& type, std::string_view name) {
  return std::ranges::any_of(type.sites, [&](const jvm::Site& site) {
    return jvm::catches(site.handled & ~jvm::anyThrowable, jvm::missingClass) &&
           type.references[site.reference].owner == name;
  });
}

/// `org/osgi` for `org/osgi/framework/Bundle`.
std::string_view domainOf(std::string_view name) {
  const std::string_view package = jvm::packageOf(name);
  return package.substr(0, package.find('/', package.find('/') + 1));
}

/// Whether a class is in a side part of its archive that plugs into the absent class's library, as an Ant task or a
/// servlet does. Only a program that has that library can use such a part.
bool isPlugIn(const jvm::ClassIndex& archive, const jvm::Loader& loader, std::string_view name,
              std::string_view absent) {
  const auto isOfHost = [&](std::string_view super) {
    return domainOf(super) == domainOf(absent) && !loader.find(super);
  };
  const auto isNear = [&](std::string_view other) { return jvm::packageOf(other) == jvm::packageOf(name); };
  std::size_t neighbours = 0;
  bool extendsHost = false;
  for (const jvm::ClassInfo& type : archive.classes) {
    if (!isNear(type.name)) continue;
    ++neighbours;
    extendsHost = extendsHost || isOfHost(type.super) || std::ranges::any_of(type.interfaces, isOfHost);
  }
  return extendsHost && neighbours * 2 < archive.classes.size();
}

std::span<const CompiledWith> jarsIn(const std::optional<std::vector<CompiledWith>>& declared) {
  return declared ? std::span(*declared) : std::span<const CompiledWith>();
}

bool isUnseenOptional(const CompiledWith& jar) { return jar.isOptional && jar.file.empty(); }

}  // namespace

AbsentClasses::AbsentClasses(const Task& task, const Selection& selection, PlanClasses& classes, PlanLoaders& loaders)
    : task_(task),
      catalog_(task.catalog()),
      outgoing_(outgoingOf(task, selection)),
      classes_(classes),
      loaders_(loaders) {}

/// A root does not record it, and its source may be gone.
const AbsentClasses::Declared& AbsentClasses::declaredBy(PackageId consumer) {
  const auto [entry, isNew] = declared_.try_emplace(consumer);
  if (isNew && task_.context->compiledWith && !task_.isInstalled(consumer)) {
    evidence_.declarers.insert(consumer);
    entry->second = task_.context->compiledWith(catalog_[consumer]);
  }
  return entry->second;
}

bool AbsentClasses::isExcused(const jvm::Loaded& from, const jvm::Finding& finding) {
  const auto consumer = static_cast<PackageId>(from.origin);
  const PlanLoader& loader = loaders_.of(consumer);
  const std::string_view package = jvm::packageOf(finding.absent);
  if (std::ranges::any_of(loader.suppliers(), [&](const Supplier& each) { return classes_.isUnread(each.package); }))
    return true;
  if (catalog_[consumer]->wired || loader.isPlatformPackage(package)) return false;
  const jvm::ClassIndex& own = classes_.of(consumer);
  const bool isOwnPackage = own.hasPackage(package);
  if ((finding.verdict != Linkage::breaks || isOwnPackage) && contains(own.optionalPackages, package)) return true;
  if (contains(own.disguised, finding.absent) ||
      (finding.verdict != Linkage::breaks && probesFor(*from.info, finding.absent)))
    return true;
  const auto defines = [&](const std::string& file) { return jarDefines(classes_.cache(), file, finding.absent); };
  for (const Supplier& supplier : loader.suppliers()) {
    const std::vector<std::string>& files = classes_.of(supplier.package).classPath;
    evidence_.files.insert(files.begin(), files.end());
    if (std::ranges::any_of(files, defines)) return true;
  }
  return std::ranges::any_of(jarsIn(declaredBy(consumer)), [&](const CompiledWith& jar) {
    return jar.isOptional && (jar.file.empty() ? isOwnPackage : defines(jar.file));
  });
}

const Supplier* AbsentClasses::formerSupplier(PackageId consumer, jvm::Finding& finding) {
  const auto defines = [&](Match match) {
    return classes_.of(catalog_[match.package]->owner).find(finding.absent) != nullptr;
  };
  const std::vector<Supplier>& suppliers = loaders_.of(consumer).suppliers();
  for (const Supplier& supplier : suppliers) {
    if (supplier.need == noId || std::ranges::none_of(catalog_.matches(supplier.need), defines)) continue;
    finding.settleAsMissing();
    return &supplier;
  }
  for (const CompiledWith& jar : jarsIn(declaredBy(consumer))) {
    if (jar.file.empty() || !jarDefines(classes_.cache(), jar.file, finding.absent)) continue;
    const auto taken =
        std::ranges::find(suppliers, jar.name, [&](const Supplier& each) { return catalog_[each.package].name(); });
    finding.settleAsMissing(fmt::format("the class is in {} {}, which the plan {}", jar.name, jar.version,
                                        taken == suppliers.end() ? "leaves out" : "has in another version"));
    return taken == suppliers.end() ? nullptr : &*taken;
  }
  return nullptr;
}

/// Why a class is gone, if that is well known; else nothing.
std::string AbsentClasses::whereItWent(PackageId consumer, std::string_view name) {
  const PlanLoader& loader = loaders_.of(consumer);
  if (const std::string twin = renamed(name); !twin.empty() && loader.find(twin))
    return fmt::format("the plan has {} in its place", jvm::javaName(twin));
  const unsigned release = removalOf(jvm::packageOf(name));
  if (release == 0 || !loader.hasPackage("java/lang")) return {};
  return fmt::format("Java {} took it out of the JDK, and no package has it", release);
}

const Supplier* AbsentClasses::settle(const jvm::Loaded& from, jvm::Finding& finding) {
  const auto consumer = static_cast<PackageId>(from.origin);
  if (isExcused(from, finding)) {
    finding.verdict = Linkage::unknown;
    return nullptr;
  }
  if (catalog_[consumer]->wired) return nullptr;
  if (const Supplier* former = formerSupplier(consumer, finding)) return former;
  if (finding.verdict == Linkage::breaks) return nullptr;
  const Declared& declared = declaredBy(consumer);
  const std::span<const CompiledWith> jars = jarsIn(declared);
  const std::string_view package = jvm::packageOf(finding.absent);
  const std::string fate = whereItWent(consumer, finding.absent);
  // The jar of such an API has a word of its Java package in its name, as `servlet` or `bind`.
  const auto mayBeIt = [&, words = split(package, '/')](const CompiledWith& jar) {
    return isUnseenOptional(jar) && words.size() > 1 && jar.name.find(words[1]) != std::string::npos;
  };
  const auto defines = [&](PackageId id) { return classes_.of(id).find(finding.absent) != nullptr; };
  const auto hasNoOtherSource = [&] {
    const PlanLoader& loader = loaders_.of(consumer);
    if (!loader.hasPackage("java/lang")) return false;
    if (!declared) return hasImports(catalog_, consumer);
    return std::ranges::none_of(jars, isUnseenOptional) &&
           !isPlugIn(classes_.of(consumer), loader, from->name, finding.absent);
  };
  if (const auto leaving = std::ranges::find_if(outgoing_, defines); leaving != outgoing_.end()) {
    finding.settleAsMissing("the class goes with " + catalog_[*leaving].label());
  } else if (!fate.empty() && std::ranges::none_of(jars, mayBeIt)) {
    finding.settleAsMissing(fate);
  } else if (hasNoOtherSource()) {
    finding.settleAsMissing("nothing in the plan has the Java package " + jvm::javaName(package));
  }
  return nullptr;
}

}  // namespace farsolve
