#pragma once

#include <cstddef>
#include <farsolve/report.hpp>
#include <functional>
#include <span>
#include <string>
#include <string_view>

#include "cli/batch/line_reader.hpp"

namespace farsolve::cli {

struct Stages {
  /// The output for a run of requests. Called on several threads at once.
  std::function<std::string(std::span<const Line>)> answer;
  /// Called in input order, as soon as all earlier output is out. Returns false to stop the work.
  std::function<bool(std::string_view)> emit;
};

/// Passes the shard's lines, apart from blank ones and comments, through the stages on `threads` threads.
/// Only a few runs a thread are held at any time. Returns whether all output was emitted.
bool runPipeline(LineReader& reader, Shard shard, std::size_t threads, const Stages& stages);

}  // namespace farsolve::cli
