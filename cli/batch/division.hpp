#pragma once

#include <cstddef>
#include <farsolve/report.hpp>

#include "cli/subcommand.hpp"

// How a batch is divided among threads and machines. Bad values are InputErrors.
namespace farsolve::cli {

inline constexpr Flag jobsFlag{"--jobs", "N", "Use N threads (default: one a core)", "-j"};
inline constexpr Flag shardFlag{"--shard", "K/N", "Do only part K of N, counting from 1; merge joins the parts"};

std::size_t threadsOf(const Arguments& arguments);
Shard shardOf(const Arguments& arguments);

}  // namespace farsolve::cli
