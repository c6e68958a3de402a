#pragma once

#include <farsolve/verdict.hpp>

#include "cli/output/json.hpp"
#include "cli/output/text.hpp"

namespace farsolve::cli {

void addDot(Text& text, const Graph& graph);
void addMermaid(Text& text, const Graph& graph);

/// The fields `nodes` and `edges`.
void addGraph(Json& json, const Graph& graph);

}  // namespace farsolve::cli
