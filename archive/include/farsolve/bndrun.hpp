#pragma once

#include <farsolve/run_bundles.hpp>
#include <farsolve/verdict.hpp>
#include <string>

namespace farsolve {

/// `plan` installs the file with `Request::fromScratch`. An entry of the file that admits one of its bundles is kept.
RunBundles runBundlesOf(const std::string& file, const Plan& plan);

/// Puts the instruction in place of the file's, and leaves every other byte as it is.
void writeRunBundles(const std::string& file, const RunBundles& bundles);

}  // namespace farsolve
