#pragma once

#include <farsolve/verdict.hpp>

#include "cli/output/json.hpp"
#include "cli/output/text.hpp"

namespace farsolve::cli {

/// Only the labels of a folded graph have several lines.
void addDot(Text& text, const Graph& graph, bool isFolded);
void addMermaid(Text& text, const Graph& graph, bool isFolded);

/// The fields `nodes` and `edges`.
void addGraph(Json& json, const Graph& graph);

}  // namespace farsolve::cli
