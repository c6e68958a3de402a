#pragma once

#include "resolver/catalog/collisions.hpp"
#include "resolver/plan/selection.hpp"

namespace farsolve {

/// In listing order.
std::vector<Collision> collisionsAmong(const Catalog& catalog, std::span<const PackageId> packages);

/// The pairs whose files keep them out of one plan. What the root has side by side may stay so.
std::vector<Nogood> fileNogoods(const Task& task, std::span<const PackageId> packages);

/// A sentence for each pair in which `--allow-collisions` puts a new package in front.
std::vector<std::string> fileShadowings(const Task& task, const Selection& selection);

}  // namespace farsolve
