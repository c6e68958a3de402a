#pragma once

#include <farsolve/report.hpp>
#include <farsolve/verdict.hpp>

#include "archive/context/root_view.hpp"
#include "archive/io/records.hpp"

// A source that cannot be indexed, because it cannot be listed or because what a package needs depends on the path
// that reaches it. Its packages are laid over the catalog for one request at a time.
namespace farsolve {

/// Which packages of an on-demand source a context should have.
struct Coverage {
  enum Extent : std::uint8_t {
    installed,  ///< those of the root, with their requirements; nothing is fetched
    oneSpec,    ///< those that `spec` stands for, and their direct dependencies
    listable,   ///< all that the source can list
  };

  Extent extent = installed;
  std::string spec;
  const Policy* policy = nullptr;  ///< null for the root's saved policy
  std::vector<std::string> with;   ///< further sources, which are only imagined
};

/// All the sources of one workspace that hold packages of one such format. Threads share its const members.
class OnDemandSource {
 public:
  using Solve = std::function<Verdict(const ResolveContext&, const Request&)>;
  using Suffices = std::function<bool(const ResolveContext&)>;

  virtual ~OnDemandSource() = default;

  /// The name of the format of its packages.
  [[nodiscard]] virtual std::string_view format() const = 0;

  /// The namespace in which requirements ask for its packages.
  [[nodiscard]] virtual std::string_view space() const = 0;

  /// Whether a spec has the form of one of its names, or is a project that it resolves. This asks no source.
  [[nodiscard]] virtual bool claims(const std::string& spec) const = 0;

  [[nodiscard]] virtual bool isProject(const std::string& spec) const = 0;

  /// Whether it or the root has some version of the name in a spec that it claims.
  [[nodiscard]] virtual bool has(const std::string& spec, const ResolveContext& base, const RootView& root) const = 0;

  /// The versions of one of its names that a request could get, in any order.
  [[nodiscard]] virtual std::vector<std::string> versionsOf(const std::string& name, const Request& request) const = 0;

  /// The version or range in which one of its packages asked for a name, before that was settled; or nothing.
  [[nodiscard]] virtual std::string wishOf(const PackageView& package, std::string_view name) const = 0;

  virtual void extend(ResolveContext& context, const RootView& root, const Coverage& coverage) const = 0;

  /// Answers a request by calling `solve`, perhaps several times with more and more versions on top of `base`.
  /// If the request has nothing to do with this source, `solve` gets `base` itself.
  [[nodiscard]] virtual Verdict resolve(const ResolveContext& base, const RootView& root, const Request& request,
                                        const Solve& solve) const = 0;

  /// Offers the contexts that `resolve` would solve in, the smallest first, until one suffices.
  virtual void widen(const ResolveContext& base, const RootView& root, const Request& request,
                     const Suffices& suffices) const = 0;

  /// Adds each module of one of its projects to a report: whether it resolves, and where it fails a gate.
  virtual void check(const std::string& project, const ResolveContext& base, const RootView& root,
                     const CheckOptions& options, const Solve& solve, CheckReport& report) const = 0;

  /// Writes all that its answers so far have rested on. Returns false if that cannot be told.
  [[nodiscard]] virtual bool writeFingerprint(RecordWriter& writer) const = 0;

  /// Reads that, and tells whether the same requests would get the same answers now. Throws InputError.
  [[nodiscard]] virtual bool fingerprintHolds(RecordReader& record) const = 0;

  /// Downloads these packages of the plan for a request. Resolving it again then describes them by their local copies.
  virtual void download(std::span<const Description> packages, const Request& request) = 0;

  /// Fetches the archives of packages that a lock file records. Gives nothing for each one that it lacks.
  virtual std::vector<std::optional<Description>> obtain(std::span<const InstalledPackage> packages) = 0;
};

using OnDemandSources = std::vector<std::unique_ptr<OnDemandSource>>;

/// Counts a project, or one of its modules, and lists it unless it has a plan.
inline void addToReport(CheckReport& report, const std::string& file, const Verdict& verdict) {
  ++report.checked;
  if (const auto* problem = std::get_if<Problem>(&verdict))
    report.broken.push_back({file, "", problem->summary, problem->reasons.at(0).cause});
  if (const auto* unknown = std::get_if<Unknown>(&verdict))
    report.unknown.push_back({file, "", unknown->why, unknown->why});
}

}  // namespace farsolve
