#include "archive/sources/indexer.hpp"

#include <fmt/format.h>
#include <xxhash.h>

#include <algorithm>
#include <unordered_map>
#include <unordered_set>

#include "adl/link.hpp"
#include "archive/formats/package_file.hpp"
#include "archive/formats/plain_jar.hpp"
#include "archive/io/files.hpp"
#include "resolver/catalog/segment_builder.hpp"
#include "resolver/model/parallel.hpp"

namespace farsolve {
namespace {

using Duplicates = std::vector<SegmentBuilder::Duplicate>;

/// Builds a segment. Only the descriptions that need linking are held until the end.
class Collector {
 public:
  void add(Description&& package) {
    if (package.blueprint.empty()) {
      builder_.add(package);
    } else {
      unlinked_.push_back(std::move(package));
    }
  }

  Segment finish(Duplicates* duplicates = nullptr) && {
    link(unlinked_);
    for (const Description& package : std::exchange(unlinked_, {})) builder_.add(package);
    return std::move(builder_).finish(duplicates);
  }

 private:
  SegmentBuilder builder_;
  std::vector<Description> unlinked_;
};

template <class Visit>
void forEachPackage(const Segment& segment, Visit visit) {
  for (PackageId id = 0; id < segment.packages.size(); id += 1 + segment.packages[id].variants) {
    visit(PackageView(segment, id));
  }
}

/// A sum, so that the order of the files does not matter. The stamp of an unsettled file never matches again.
std::uint64_t inputsOf(const std::vector<SourceFile>& files) {
  std::uint64_t sum = 0;
  for (const SourceFile& file : files) sum += file.settled ? file.stamp : ~file.stamp;
  return sum;
}

bool isFresh(const Index& index, const Listing& listing) {
  std::vector<SourceFile> referred(index.referred.size());
  std::ranges::transform(index.referred, referred.begin(), stampFile);
  return index.inputs == inputsOf(listing.files) + inputsOf(referred) &&
         std::ranges::all_of(listing.files, &SourceFile::settled) &&
         std::ranges::all_of(referred, &SourceFile::settled);
}

struct FileContents {
  std::vector<Description> packages;
  std::string warning;
};

FileContents readContents(const std::string& file) {
  FileContents contents;
  try {
    readPackageFile(file, [&](Description&& package) { contents.packages.push_back(std::move(package)); });
  } catch (const NoPackageError&) {
    return {};
  } catch (const InputError& error) {
    return {{}, fmt::format("skipped {}", error.what())};
  }
  return contents;
}

/// The contents of each file: from the old index where that has all of it, else from the disk.
std::vector<FileContents> gather(const std::vector<SourceFile>& files, const Index& old, const Reporter& reporter) {
  std::unordered_map<std::string_view, std::size_t> unchanged;
  for (std::size_t at = 0; at < files.size(); ++at) {
    if (std::ranges::binary_search(old.wholeFiles, files[at].stamp)) unchanged.emplace(files[at].path, at);
  }
  std::vector<FileContents> contents(files.size());
  forEachPackage(old.segment, [&](const PackageView& package) {
    const auto file = unchanged.find(package.location());
    if (file != unchanged.end()) contents[file->second].packages.push_back(package.describe());
  });

  std::vector<std::size_t> unread;
  for (std::size_t at = 0; at < files.size(); ++at) {
    if (contents[at].packages.empty()) unread.push_back(at);
  }
  std::size_t done = 0;
  forEachInParallel(unread.size(), 0, [&](std::size_t job) {
    contents[unread[job]] = readContents(files[unread[job]].path);
    reporter.advance("Reading packages", done, unread.size());
  });
  return contents;
}

void noteDuplicates(const Duplicates& duplicates, const std::vector<SourceFile>& files, Index& index) {
  std::unordered_set<std::string_view> partial;
  for (const auto& [id, location, digest] : duplicates) {
    partial.insert(location);
    const PackageView kept(index.segment, id);
    if (kept.digest() == digest) continue;
    index.warnings.push_back(
        fmt::format("skipped {}: {} is also in {}, with different bytes", location, kept.label(), kept.location()));
  }
  for (const SourceFile& file : files) {
    if (file.settled && !partial.contains(file.path)) index.wholeFiles.push_back(file.stamp);
  }
  std::ranges::sort(index.wholeFiles);
}

Listener listenerFor(Index& index) {
  return {[&](const std::string& warning) { index.warnings.push_back(warning); },
          [&](const std::string& file) {
            index.referred.push_back(file);
            index.inputs += inputsOf({stampFile(file)});
          }};
}

/// A defect that linking finds depends on the other sources, and is left to explanations.
void noteMalformed(Index& index) {
  forEachPackage(index.segment, [&](const PackageView& package) {
    if (!package->defective || !package.blueprint().empty()) return;
    index.warnings.push_back(fmt::format("{} {}", package.label(), package.defect()));
  });
}

Index build(Listing& listing, const Index& old, const Reporter& reporter) {
  Index index{.inputs = inputsOf(listing.files)};
  Collector collector;
  if (listing.isOneFile) {
    readPackageFile(
        listing.files.front().path, [&](Description&& package) { collector.add(std::move(package)); },
        listenerFor(index));
  } else {
    std::ranges::sort(listing.files, {}, &SourceFile::path);
    for (FileContents& contents : gather(listing.files, old, reporter)) {
      if (!contents.warning.empty()) index.warnings.push_back(std::move(contents.warning));
      for (Description& package : contents.packages) collector.add(std::move(package));
    }
  }
  Duplicates duplicates;
  index.segment = std::move(collector).finish(&duplicates);
  noteDuplicates(duplicates, listing.files, index);
  noteMalformed(index);
  return index;
}

}  // namespace

Index Indexer::index(Listing listing) const {
  std::optional<Index> old = cache_.load(listing.identity);
  if (old && isFresh(*old, listing)) return std::move(*old);
  Index index = build(listing, std::move(old).value_or(Index{}), reporter_);
  cache_.store(listing.identity, index);
  return index;
}

Description Indexer::remember(const Listing& listing, const std::function<Description()>& read) const {
  std::optional<Index> index = cache_.load(listing.identity);
  if (!index || !isFresh(*index, listing)) {
    SegmentBuilder builder;
    builder.add(read());
    index = Index{.segment = std::move(builder).finish(), .inputs = inputsOf(listing.files)};
    cache_.store(listing.identity, *index);
  }
  return PackageView(index->segment, 0).describe();
}

OpenedSources Indexer::open(const std::vector<Source>& sources) const {
  if (sources.empty()) return {SegmentBuilder().finish()};
  std::string identity = "combined";
  std::vector<Index> parts;
  for (const Source& source : sources) {
    Listing listing = listSource(source.location);
    identity.append("\n").append(listing.identity);
    for (const std::string& warning : listing.warnings) reporter_.warn(warning);
    parts.push_back(index(std::move(listing)));
    for (const std::string& warning : parts.back().warnings) reporter_.warn(warning);
  }
  return {parts.size() == 1 ? parts.front().segment : combine(identity, parts)};
}

Segment Indexer::combine(const std::string& identity, const std::vector<Index>& parts) const {
  Index whole;
  for (const Index& part : parts) {
    whole.inputs = XXH3_64bits_withSeed(&part.checksum, sizeof part.checksum, whole.inputs);
  }
  if (const auto old = cache_.load(identity); old && old->inputs == whole.inputs) return old->segment;

  Collector collector;
  for (std::size_t position = 0; position < parts.size(); ++position) {
    forEachPackage(parts[position].segment, [&](const PackageView& view) {
      Description package = view.describe();
      package.source = static_cast<std::uint16_t>(position);
      collector.add(std::move(package));
    });
  }
  whole.segment = std::move(collector).finish();
  cache_.store(identity, whole);
  return whole.segment;
}

std::vector<Description> describeAll(const Segment& segment) {
  std::vector<Description> packages;
  forEachPackage(segment, [&](const PackageView& package) { packages.push_back(package.describe()); });
  return packages;
}

Description readOnePackage(const std::string& file) try {
  std::optional<Description> only;
  readPackageFile(file, [&](Description&& package) {
    if (only) throw InputError({file}, "holds several packages; use it as a source");
    only = std::move(package);
  });
  if (!only) throw InputError({file}, "holds no package");
  return std::move(*only);
} catch (const NoPackageError&) {
  return readPlainJar(readFile(file), file);
}

}  // namespace farsolve
