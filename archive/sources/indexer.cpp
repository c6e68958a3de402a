#include "archive/sources/indexer.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <unordered_map>
#include <unordered_set>

#include "adl/text/target.hpp"
#include "archive/formats/package_file.hpp"
#include "archive/formats/package_format.hpp"
#include "archive/io/files.hpp"
#include "archive/net/url.hpp"
#include "archive/sources/collector.hpp"
#include "resolver/model/parallel.hpp"

namespace farsolve {
namespace {

using Duplicates = std::vector<SegmentBuilder::Duplicate>;

/// A sum, so that the order of the files does not matter. The stamp of an unsettled file never matches again.
std::uint64_t inputsOf(const std::vector<SourceFile>& files) {
  std::uint64_t sum = 0;
  for (const SourceFile& file : files) sum += file.settled ? file.stamp : ~file.stamp;
  return sum;
}

using Locator = std::function<std::string(const std::string& location)>;

bool isFresh(const Index& index, const Listing& listing, const Locator& locate = std::identity()) {
  std::vector<SourceFile> referred(index.referred.size());
  std::ranges::transform(index.referred, referred.begin(),
                         [&](const std::string& each) { return stampFile(locate(each)); });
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
std::vector<FileContents> gather(const Listing& listing, const Index& old, const Reporter& reporter) {
  const std::vector<SourceFile>& files = listing.files;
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
    if (const auto recorded = listing.recorded.find(files[at].path); recorded != listing.recorded.end()) {
      contents[at].packages = {recorded->second};
    }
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

Listener listenerFor(Index& index, const Locator& locate) {
  return {[&](const std::string& warning) { index.warnings.push_back(warning); },
          [&](const std::string& location) {
            std::string path = locate(location);
            index.referred.push_back(location);
            index.inputs += inputsOf({stampFile(path)});
            return path;
          }};
}

/// A defect that linking or a filter finds depends on the other sources or the target, and is left to explanations.
void noteMalformed(Index& index) {
  forEachPackage(index.segment, [&](const PackageView& package) {
    if (!package->defective || package.defect().starts_with(onlyForPrefix)) return;
    if (!package.formatData().empty() && formatNamed(package.format()).hasDefinitions) return;
    index.warnings.push_back(fmt::format("{} {}", package.label(), package.defect()));
  });
}

Index build(Listing& listing, const Index& old, const Locator& locate, const Reporter& reporter) {
  Index index{.inputs = inputsOf(listing.files)};
  Collector collector;
  if (listing.isOneFile) {
    const std::string& path = listing.files.front().path;
    const auto take = [&](Description&& package) { collector.add(std::move(package)); };
    listing.location.empty() ? readPackageFile(path, take, listenerFor(index, locate))
                             : readPackages(readFile(path), listing.location, take, listenerFor(index, locate));
  } else {
    std::ranges::sort(listing.files, {}, &SourceFile::path);
    for (FileContents& contents : gather(listing, old, reporter)) {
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

Index Indexer::index(Listing listing, Freshness freshness) const {
  const Locator locate = [&](const std::string& location) {
    if (!isUrl(location)) return location;
    return fetcher_.fetch({.url = location, .freshness = freshness, .limit = limits::index}).value_or(location);
  };
  std::optional<Index> old = cache_.load(listing.identity);
  if (old && isFresh(*old, listing, locate)) return std::move(*old);
  Index index = build(listing, std::move(old).value_or(Index{}), locate, reporter_);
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

std::vector<Description> describeAll(const Segment& segment) {
  std::vector<Description> packages;
  forEachPackage(segment, [&](const PackageView& package) { packages.push_back(package.describe()); });
  return packages;
}

}  // namespace farsolve
