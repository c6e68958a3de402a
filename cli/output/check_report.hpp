#pragma once

#include <farsolve/report.hpp>

#include "cli/output/json.hpp"
#include "cli/output/text.hpp"
#include "cli/status.hpp"

// Nothing here depends on the order of a report's lists, so shards are merged by joining them.
namespace farsolve::cli {

Status statusOf(const CheckReport& report);

void addReport(Text& text, const CheckReport& report);
void addReport(Json& json, const CheckReport& report);

}  // namespace farsolve::cli
