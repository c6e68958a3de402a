#pragma once

#include <list>

#include "archive/context/defines.hpp"
#include "archive/context/source_set.hpp"
#include "archive/platform/platform.hpp"
#include "archive/projects/project.hpp"

// The one place that builds the solver's input. A context is made of these layers, in this order:
//
//   1. sources       what the indexes list
//   2. root          what is installed, under the properties and overrides that it came with
//   3. hypothesis    the packages of `--with`
//   4. defines       the packages that `--define` and `--effective` change, and imports that an index has cut short
//   5. files         the specs that are package files
//   6. downloads     packages that were fetched, as their local copies describe them
//   7. project       the package that stands for a project file, and what that rules out
//   8. platform      what the runtime provides, if anything could use it
//   9. on demand     what a question needs of the sources that have no index
//
// Layers 1 and 2 are built once, and 3 and 4 once for each of the latest hypotheses. Each stage ends with the platform,
// so that it too is cached. For a request, an on-demand source adds layer 9 itself, while it solves.
namespace farsolve {

struct ContextInputs {
  enum Purpose : std::uint8_t {
    request,  ///< a request, or a question about `specs`
    listing,  ///< a question about every package, with all that on-demand sources can list
    check,    ///< the sources with nothing installed
  };

  Purpose purpose = request;
  std::span<const std::string> specs;
  std::span<const std::string> with;
  const Policy* policy = nullptr;  ///< null for the one that the root has saved
  bool needsSources = true;        ///< if not, a saved source that cannot be opened is only a warning
  bool withRoot = true;            ///< if not, nothing is installed
};

/// Threads share its const members. The contexts that it gives must not outlive it.
class ContextBuilder {
 public:
  /// All of these outlive it. `classRule` judges plans by their class files. `downloads` are layer 6, and may grow.
  /// `project` is layer 7, or null.
  ContextBuilder(const RootView& root, const SourceSet& sources, const Platform& platform, const Indexer& indexer,
                 std::shared_ptr<const LazyRule> classRule, const std::vector<Description>& downloads,
                 const Project* project)
      : root_(root),
        sources_(sources),
        platform_(platform),
        indexer_(indexer),
        classRule_(std::move(classRule)),
        downloads_(downloads),
        project_(project) {}

  [[nodiscard]] std::shared_ptr<const ResolveContext> build(const ContextInputs& inputs) const;

  /// Layers 1 and 2, for a question about the root. A URL without an index is passed over, and a saved source that
  /// cannot be opened is a warning.
  [[nodiscard]] const ResolveContext& sourcesAndRoot() const;

  /// The root with these packages in place of the sources, which are not opened.
  [[nodiscard]] ResolveContext rootAmong(std::vector<Description> packages) const;

  /// Layer 9.
  void addOnDemand(ResolveContext& context, const Coverage& coverage) const;

 private:
  struct Premises {
    bool withRoot;
    std::vector<std::string> with;
    Defines defines;
    bool strictIndex;

    bool operator==(const Premises&) const = default;
  };
  using Hypotheses = std::list<std::pair<Premises, std::shared_ptr<const Lazy<ResolveContext>>>>;

  void addSources(ResolveContext& context, std::shared_ptr<const Catalog> catalog) const;
  void addRoot(ResolveContext& context) const;
  void addHypothesis(ResolveContext& context, const std::vector<std::string>& with) const;
  void addFiles(ResolveContext& context, const std::vector<std::string>& files, const Defines& defines) const;
  void addDownloads(ResolveContext& context, const Defines& defines) const;

  [[nodiscard]] std::shared_ptr<const ResolveContext> cachedLayers(const Premises& premises) const;
  [[nodiscard]] std::shared_ptr<const Lazy<ResolveContext>> slotFor(const Premises& premises) const;
  [[nodiscard]] const ResolveContext& baseLayers() const;
  [[nodiscard]] const ResolveContext& rootAlone() const;
  [[nodiscard]] bool needsNoIndex(std::span<const std::string> specs) const;
  void requireIndexes(const Catalog& catalog, std::span<const std::string> specs) const;

  const RootView& root_;
  const SourceSet& sources_;
  const Platform& platform_;
  const Indexer& indexer_;
  std::shared_ptr<const LazyRule> classRule_;
  const std::vector<Description>& downloads_;
  const Project* project_;

  Lazy<ResolveContext> sourcesAndRoot_;
  Lazy<ResolveContext> rootAlone_;
  Lazy<ResolveContext> listing_;
  mutable std::mutex mutex_;
  mutable Hypotheses hypotheses_;  // the most recently used first
};

}  // namespace farsolve
