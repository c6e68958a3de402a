#pragma once

#include "archive/context/on_demand_source.hpp"
#include "archive/io/memo.hpp"
#include "archive/maven/project.hpp"

namespace farsolve {

/// The Maven repositories among a workspace's sources. Nothing is read until a request asks for an artifact.
class MavenOnDemand final : public OnDemandSource {
 public:
  MavenOnDemand(std::vector<Source> sources, const Fetcher& fetcher, const Reporter& reporter)
      : sources_(std::move(sources)), fetcher_(fetcher), reporter_(reporter) {}

  /// The artifacts of the sources and of those that a request imagines, under the properties that it defines.
  [[nodiscard]] MavenSources& repositories(const Request& request = {}) const;

  [[nodiscard]] std::string_view format() const override { return maven::formatName; }
  [[nodiscard]] std::string_view space() const override { return mavenSpace; }
  [[nodiscard]] bool claims(const std::string& spec) const override;
  [[nodiscard]] bool isProject(const std::string& spec) const override;
  [[nodiscard]] bool has(const std::string& spec, const ResolveContext& base, const RootView& root) const override;
  [[nodiscard]] std::vector<std::string> versionsOf(const std::string& name, const Request& request) const override;
  [[nodiscard]] std::string wishOf(const PackageView& package, std::string_view name) const override;
  void extend(ResolveContext& context, const RootView& root, const Coverage& coverage) const override;
  [[nodiscard]] Verdict resolve(const ResolveContext& base, const RootView& root, const Request& request,
                                const Solve& solve) const override;
  void widen(const ResolveContext& base, const RootView& root, const Request& request,
             const Suffices& suffices) const override;
  void check(const std::string& project, const ResolveContext& base, const RootView& root, const CheckOptions& options,
             const Solve& solve, CheckReport& report) const override;
  [[nodiscard]] bool writeFingerprint(RecordWriter& writer) const override;
  [[nodiscard]] bool fingerprintHolds(RecordReader& record) const override {
    return Fingerprint().readIfItHolds(record);
  }
  void download(std::span<const Description> packages, const Request& request) override;
  std::vector<std::optional<Description>> obtain(std::span<const InstalledPackage> packages) override;

 private:
  /// All of a request that changes what is read.
  struct Premises {
    std::vector<std::string> with;
    TextMap defines;
    bool refresh;
    std::string project;
    std::vector<std::string> profiles;
    std::string settingsFile;

    auto operator<=>(const Premises&) const = default;
  };

  /// The first project that the request's specs name, or null.
  [[nodiscard]] const MavenProject* projectOf(const Request& request) const;

  /// The request's project if it has one, else the repositories.
  [[nodiscard]] const maven::Library& libraryOf(const Request& request) const;
  [[nodiscard]] Verdict search(const ResolveContext& base, const RootView& root, const Request& request,
                               const Solve& solve) const;

  std::vector<Source> sources_;
  const Fetcher& fetcher_;
  const Reporter& reporter_;
  Memo<Premises, std::unique_ptr<MavenSources>> repositories_;
  Memo<Premises, std::unique_ptr<MavenProject>> projects_;
};

}  // namespace farsolve
