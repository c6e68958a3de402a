#pragma once

#include <farsolve/pack.hpp>
#include <farsolve/report.hpp>
#include <span>

#include "cli/output/json.hpp"
#include "cli/output/text.hpp"

namespace farsolve::cli {

/// Such as `installed, asked for, held`; empty for a package that is not installed.
std::string stateOf(const PackageSummary& package);

void addSummaryFields(Json& json, const PackageSummary& package);

void addPackages(Text& text, std::span<const PackageSummary> packages);
void addPackages(Json& json, std::span<const PackageSummary> packages);
void addPackages(Json& json, std::span<const PackedArchive> archives);

}  // namespace farsolve::cli
