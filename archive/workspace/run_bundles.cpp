#include "adl/bnd/run_bundles.hpp"

#include <farsolve/bndrun.hpp>

#include "adl/osgi/spaces.hpp"
#include "archive/io/draft.hpp"
#include "archive/projects/bndrun.hpp"
#include "archive/workspace/planning.hpp"

// Resolving the file has already warned of what is odd in it, so nobody listens here.
namespace farsolve {

RunBundles runBundlesOf(const std::string& file, const Plan& plan) {
  const Resolution& resolution = resolutionOf(plan);
  std::vector<bnd::Bundle> bundles;
  for (const PackageId id : resolution.incoming) {
    const PackageView package = (*resolution.catalog)[id];
    if (package.format() == osgi::formatName)
      bundles.push_back({std::string(package.name()), std::string(package.version())});
  }
  const Reporter nobody{WorkspaceOptions()};
  const bnd::Environment environment = bndEnvironment(nobody);
  return bnd::listBundles(bnd::Instructions(file, environment), bundles);
}

void writeRunBundles(const std::string& file, const RunBundles& bundles) {
  const Reporter nobody{WorkspaceOptions()};
  const bnd::Environment environment = bndEnvironment(nobody);
  writeFileDurably(file, bnd::withBundles(bnd::Instructions(file, environment), file, readFile(file), bundles));
}

}  // namespace farsolve
