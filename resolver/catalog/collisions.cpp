#include "resolver/catalog/collisions.hpp"

#include <algorithm>
#include <map>

namespace farsolve {
namespace {

struct Claim {
  std::string_view path;
  std::string_view digest;
  PackageId package;
};

/// Calls `visit(claims on one path, claims below that path)` wherever they disagree.
template <class Visit>
void forEachDispute(std::span<const PackageView> packages, Visit visit) {
  std::vector<Claim> claims;
  for (const PackageView& package : packages) {
    for (const FileRecord& file : package.files()) {
      claims.push_back({package.text(file.path), package.text(file.digest), package.id()});
    }
  }
  std::ranges::stable_sort(claims, {}, &Claim::path);
  for (auto first = claims.begin(); first != claims.end();) {
    const auto last = std::find_if(first, claims.end(), [&](const Claim& claim) { return claim.path != first->path; });
    std::span<const Claim> below;
    if (last != claims.end() && last->path.starts_with(first->path)) {
      const std::string folder = std::string(first->path) + '/';
      const auto from = std::ranges::lower_bound(last, claims.end(), std::string_view(folder), {}, &Claim::path);
      below = {from, std::find_if(from, claims.end(), [&](const Claim& c) { return !c.path.starts_with(folder); })};
    }
    if (!below.empty() || std::any_of(first, last, [&](const Claim& claim) { return claim.digest != first->digest; })) {
      visit(std::span<const Claim>(first, last), below);
    }
    first = last;
  }
}

}  // namespace

std::vector<Collision> findCollisions(std::span<const PackageView> packages) {
  std::vector<Collision> collisions;
  std::map<std::pair<PackageId, PackageId>, std::size_t> seen;
  const auto report = [&](const Claim& first, const Claim& second) {
    if (first.package == second.package) return;
    const auto [position, isNew] = seen.emplace(std::minmax(first.package, second.package), collisions.size());
    if (isNew) collisions.push_back({first.package, second.package, first.path, false});
    collisions[position->second].withFolder |= first.path != second.path;
  };
  forEachDispute(packages, [&](std::span<const Claim> here, std::span<const Claim> below) {
    for (std::size_t at = 0; at < here.size(); ++at) {
      for (const Claim& other : here.subspan(at + 1)) {
        // A file that is not downloaded yet has no digest.
        if (other.digest != here[at].digest && !other.digest.empty() && !here[at].digest.empty())
          report(here[at], other);
      }
      for (const Claim& other : below) report(here[at], other);
    }
  });
  return collisions;
}

std::vector<PackageId> findContested(std::span<const PackageView> packages) {
  std::vector<PackageId> contested;
  forEachDispute(packages, [&](std::span<const Claim> here, std::span<const Claim> below) {
    for (const Claim& claim : here) contested.push_back(claim.package);
    for (const Claim& claim : below) contested.push_back(claim.package);
  });
  return contested;
}

}  // namespace farsolve
