#pragma once

#include <farsolve/verdict.hpp>
#include <span>
#include <string>

#include "cli/output/json.hpp"
#include "cli/output/text.hpp"
#include "cli/status.hpp"

namespace farsolve::cli {

Status statusOf(const Verdict& verdict);
std::span<const std::string> warningsOf(const Verdict& verdict);

/// `1.2 MB`
std::string sizeInWords(std::uint64_t bytes);

/// `3 to install, 1 to remove`.
std::string totalsOf(const Plan& plan);

void addSteps(Text& text, std::span<const Step> steps);
void addPlan(Text& text, const Plan& plan);
void addWarnings(Text& text, std::span<const std::string> warnings);
void addProblem(Text& text, const Problem& problem);

/// The field `wires`, unless there are none.
void addWires(Json& json, std::span<const Wire> wires);

/// The fields `steps`, `wires` and `download`, the field `problem`, or `error` and `unknown`.
void addVerdict(Json& json, const Verdict& verdict);

void addWarnings(Json& json, std::span<const std::string> ofWorkspace, std::span<const std::string> ofAnswer);

/// An object with the message and its place.
void addError(Json& json, const Error& error);

}  // namespace farsolve::cli
