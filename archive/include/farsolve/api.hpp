#pragma once

#include <farsolve/error.hpp>
#include <farsolve/linkage.hpp>
#include <filesystem>
#include <vector>

// Binary compatibility of jars and `.far` archives, without a JVM. A damaged class is an InputError that names the
// archive and the entry. The JDK is that of `$JAVA_HOME`, or else of the `java` on the path.
namespace farsolve {

ApiSummary summariseApi(const std::filesystem::path& archive);
ApiDescription describeApi(const std::filesystem::path& archive);
ApiDiff diffApi(const std::filesystem::path& before, const std::filesystem::path& after);

/// Whether the consumer links with these providers behind it on a class path. With the providers that it was
/// `builtWith`, changes that link but alter its meaning are found too.
LinkReport satisfies(const std::vector<std::filesystem::path>& providers, const std::filesystem::path& consumer,
                     const std::vector<std::filesystem::path>& builtWith = {});

/// Stores the signatures in the archive. Given the folder of an `index`, which must hold the archive at any depth,
/// it stores just their checksums, and the files in `index/signatures/`.
void stampApi(const std::filesystem::path& archive, const std::filesystem::path& index = {});

}  // namespace farsolve
