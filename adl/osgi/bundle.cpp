#include "adl/osgi/bundle.hpp"

#include <fmt/format.h>

#include <charconv>
#include <set>

#include "adl/osgi/header_filters.hpp"
#include "adl/osgi/spaces.hpp"
#include "adl/text/decode.hpp"
#include "resolver/model/text.hpp"

namespace farsolve::osgi {
namespace {

using Clauses = std::vector<HeaderClause>;

Attribute textAttribute(std::string_view name, std::string_view value) {
  return {std::string(name), {std::string(value)}};
}

Attribute versionAttribute(std::string_view name, std::string_view value) {
  return readAttribute(std::string(name), "Version", value);
}

void rejectRepeats(const Clause& parameters) {
  std::map<std::string_view, const Attribute*> seen;
  for (const Attribute& attribute : parameters.attributes) {
    if (*seen.emplace(attribute.name, &attribute).first->second != attribute) {
      throw InputError("the attribute " + inQuotes(attribute.name) + " is given twice");
    }
  }
}

/// Whether each of its three numbers is a Java `int`.
bool fitsFramework(std::string_view version) {
  for (int part = 0; part < 3; ++part) {
    const std::string_view digits = takeUntil(version, '.');
    std::int32_t number = 0;
    if (std::from_chars(digits.begin(), digits.end(), number).ec == std::errc::result_out_of_range) return false;
  }
  return true;
}

/// The headers of the wiring namespaces know no `effective`.
Clause timeless(Clause parameters) {
  parameters.directives.erase("effective");
  return parameters;
}

/// `optional=true` and `reprovide=true` are how Eclipse wrote two directives of Require-Bundle before OSGi had them.
Clause withOldDirectives(Clause parameters) {
  if (lowered(parameters.value("optional")) == "true") parameters.directives.emplace("resolution", "optional");
  if (lowered(parameters.value("reprovide")) == "true") parameters.directives.emplace("visibility", "reexport");
  std::erase_if(parameters.attributes,
                [](const Attribute& each) { return each.name == "optional" || each.name == "reprovide"; });
  return parameters;
}

/// Calls `read(path, parameters)` for each path, and adds the place of its clause to an error.
template <class Read>
void forEachPath(const Clauses& clauses, Read read) {
  for (const HeaderClause& clause : clauses) {
    try {
      for (const std::string& path : clause.paths) read(path, clause.parameters);
    } catch (const InputError& error) {
      throw InputError("at character " + std::to_string(clause.offset + 1) + ", in the clause for " +
                       inQuotes(clause.paths.front()) + ": " + error.cause());
    }
  }
}

class BundleReader {
 public:
  BundleReader(const Manifest& manifest, const std::string& file) : manifest_(manifest), file_(file) {}

  Resource read(const ManifestHeader& symbolicName) && {
    if (const ManifestHeader* header = manifest_.find("Bundle-Version")) {
      within(*header, [&] { version_ = versionAttribute("version", header->value).values.front(); });
      if (!fitsFramework(version_)) refuse("a number in its version is beyond 32 bits");
    }
    within(symbolicName, [&] { readIdentity(parseHeader(symbolicName.value)); });
    std::set<std::string> seen;
    for (const ManifestHeader& header : manifest_.headers) {
      if (!seen.insert(lowered(header.name)).second) continue;  // a repeat, word for word
      try {
        within(header, [&] { readHeader(lowered(header.name), header.value); });
      } catch (const InputError& error) {
        if (resource_.defect.empty()) resource_.defect = error.what();
      }
    }
    const auto required = std::ranges::find(resource_.requirements, bundleSpace, &Clause::space);
    if (isExtension_ && required != resource_.requirements.end()) {
      line_ = required->line;
      refuse("an extension of the framework cannot require a bundle");
    }
    return std::move(resource_);
  }

 private:
  void refuse(const std::string& why) {
    if (resource_.refusal.empty()) resource_.refusal = InputError({file_, line_}, why).what();
  }

  template <class Read>
  void within(const ManifestHeader& header, Read read) {
    line_ = header.line;
    try {
      read();
    } catch (const InputError& error) {
      const std::string_view joint = error.cause().starts_with("at character") ? ", " : ": ";
      throw InputError({file_, header.line}, header.name + std::string(joint) + error.cause());
    }
  }

  void readHeader(const std::string& name, const std::string& value) {
    if (name == "export-package") readExports(parseHeader(value));
    if (name == "import-package") readWiring(javaPackageSpace, parseHeader(value));
    if (name == "dynamicimport-package") readDynamicImports(parseHeader(value));
    if (name == "require-bundle") readWiring(bundleSpace, parseHeader(value));
    if (name == "fragment-host") readHost(parseHeader(value));
    if (name == "bundle-requiredexecutionenvironment") readEnvironments(parseHeader(value));
    if (name == "bundle-nativecode") readNativeCode(parseHeader(value));
    if (name == "eclipse-platformfilter" && !trimmed(value).empty())
      require(platformSpace, Filter::parse(value), {{"effective", "platform"}});  // which other resolvers pass over
    if (name == "provide-capability") readGeneric(parseHeader(value), resource_.capabilities);
    if (name == "require-capability") readGeneric(parseHeader(value), resource_.requirements);
  }

  /// `parameters` add the attributes that are not given here.
  void provide(std::string_view space, std::vector<Attribute> attributes, const Clause& parameters) {
    std::set<std::string> taken{std::string(oldVersionKey)};
    for (const Attribute& attribute : attributes) taken.insert(attribute.name);
    for (const Attribute& attribute : parameters.attributes) {
      if (taken.insert(attribute.name).second) attributes.push_back(attribute);
    }
    resource_.capabilities.push_back({std::string(space), std::move(attributes), parameters.directives, line_});
  }

  void require(std::string_view space, const Filter& filter, std::map<std::string, std::string> directives) {
    directives["filter"] = filter.text();
    Filter::parse(directives["filter"]);  // an attribute's name may be one that no filter can hold
    resource_.requirements.push_back({std::string(space), {}, std::move(directives), line_});
  }

  void readIdentity(const Clauses& clauses) {
    if (clauses.size() != 1 || clauses.front().paths.size() != 1) throw InputError("it must give exactly one name");
    name_ = clauses.front().paths.front();
    checkSymbolicName(name_);
    const Clause& parameters = clauses.front().parameters;
    const ManifestHeader* host = manifest_.find("Fragment-Host");
    const bool isFragment = host != nullptr && !host->value.empty();
    Clause identity;
    if (lowered(parameters.directive("singleton")) == "true") identity.directives["singleton"] = "true";
    provide(identitySpace,
            {textAttribute(identitySpace, name_), versionAttribute("version", version_),
             textAttribute("type", isFragment ? "osgi.fragment" : "osgi.bundle")},
            identity);
    for (const std::string_view space : {bundleSpace, hostSpace}) {
      if (isFragment || (space == hostSpace && parameters.directive("fragment-attachment") == "never")) continue;
      provide(space, {textAttribute(space, name_), versionAttribute(bundleVersionKey, version_)}, parameters);
    }
  }

  void readExports(const Clauses& clauses) {
    forEachPath(clauses, [&](const std::string& package, const Clause& parameters) {
      rejectRepeats(parameters);
      const std::string_view written = parameters.value("version");
      const std::string_view old = parameters.value(oldVersionKey);
      const Attribute version = versionAttribute("version", written.empty() ? old : written);
      for (const std::string_view key : {symbolicNameKey, bundleVersionKey}) {
        if (!parameters.value(key).empty()) refuse(fmt::format("the export of {} has a {} of its own", package, key));
      }
      if (package.starts_with("java.")) refuse("it exports " + package);
      if (!old.empty() && versionAttribute("version", old) != version)
        refuse(fmt::format("the export of {} has a specification-version unlike its version", package));
      if (!fitsFramework(version.values.front()))
        refuse(fmt::format("a number in the version of {} is beyond 32 bits", package));
      provide(javaPackageSpace,
              {textAttribute(javaPackageSpace, package), version, textAttribute(symbolicNameKey, name_),
               versionAttribute(bundleVersionKey, version_)},
              timeless(parameters));
    });
  }

  void readWiring(std::string_view space, const Clauses& clauses) {
    std::set<std::string_view> seen;
    forEachPath(clauses, [&](const std::string& name, const Clause& parameters) {
      rejectRepeats(parameters);
      if (contains(name, '*')) throw InputError("only DynamicImport-Package takes a wildcard");
      if (!seen.insert(name).second && space == javaPackageSpace) throw InputError(name + " is imported twice");
      const Clause clause = timeless(space == bundleSpace ? withOldDirectives(parameters) : parameters);
      require(space, wiringFilter(space, name, clause), clause.directives);
    });
  }

  void readDynamicImports(const Clauses& clauses) {
    forEachPath(clauses, [&](const std::string& name, const Clause& parameters) {
      require(javaPackageSpace, wiringFilter(javaPackageSpace, name, parameters), {{"resolution", "dynamic"}});
    });
  }

  void readHost(const Clauses& clauses) {
    if (clauses.empty()) return;
    if (clauses.size() > 1 || clauses.front().paths.size() > 1) throw InputError("a fragment names only one host");
    readWiring(hostSpace, clauses);
    const std::string& host = clauses.front().paths.front();
    isExtension_ = host == "system.bundle" || host == "org.eclipse.osgi" ||
                   clauses.front().parameters.directives.contains("extension");
    resource_.requirements.back().directives["cardinality"] = "multiple";
  }

  void readEnvironments(const Clauses& clauses) {
    std::vector<Filter> options;
    forEachPath(clauses, [&](const std::string& item, const Clause&) { options.push_back(environmentFilter(item)); });
    if (!options.empty()) require(environmentSpace, Filter::join(Filter::Op::any, std::move(options)), {});
  }

  void readNativeCode(const Clauses& clauses) {
    std::vector<Filter> options;
    std::map<std::string, std::string> directives;
    forEachPath(clauses, [&](const std::string& path, const Clause& parameters) {
      if (path != "*") return appendOnce(options, nativeFilter(parameters));
      if (&parameters != &clauses.back().parameters) throw InputError("a * must come last");
      directives["resolution"] = "optional";
    });
    if (!options.empty()) require(nativeSpace, Filter::join(Filter::Op::any, std::move(options)), directives);
  }

  void readGeneric(const Clauses& clauses, std::vector<Clause>& list) {
    forEachPath(clauses, [&](const std::string& space, const Clause& parameters) {
      rejectRepeats(parameters);
      if (isWiringSpace(space)) throw InputError("this namespace has a header of its own");
      if (&list == &resource_.capabilities && (space == environmentSpace || space == nativeSpace))
        refuse("only the framework provides " + space);
      if (parameters.directives.contains("filter")) Filter::parse(parameters.directive("filter"));
      list.push_back({space, parameters.attributes, parameters.directives, line_});
    });
  }

  const Manifest& manifest_;
  const std::string& file_;
  Resource resource_;
  std::string name_;
  std::string version_ = "0.0.0";
  std::uint32_t line_ = 0;
  bool isExtension_ = false;
};

}  // namespace

std::optional<Resource> readBundle(const Manifest& manifest, const std::string& file) {
  const ManifestHeader* symbolicName = manifest.find(symbolicNameHeader);
  if (symbolicName == nullptr) return std::nullopt;
  Resource resource = BundleReader(manifest, file).read(*symbolicName);
  for (const auto& [key, name] :
       {std::pair{"description", "Bundle-Description"}, {"license", "Bundle-License"}, {"project", "Bundle-DocURL"}}) {
    // A value that starts with % is the key of a translation.
    const ManifestHeader* header = manifest.find(name);
    if (header != nullptr && !header->value.empty() && !header->value.starts_with('%'))
      resource.about[key] = onOneLine(header->value);
  }
  return resource;
}

}  // namespace farsolve::osgi
