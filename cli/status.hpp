#pragma once

namespace farsolve::cli {

/// The exit codes.
enum class Status { yes = 0, no = 1, badInput = 2, failed = 3 };

}  // namespace farsolve::cli
