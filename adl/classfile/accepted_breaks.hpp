#pragma once

#include <farsolve/error.hpp>
#include <farsolve/linkage.hpp>

namespace farsolve::jvm {

/// A line of an `--api-ignore` file: `CLASS needs REFERENCE`, in which `*` stands for any text.
struct AcceptedBreak {
  std::string from;
  std::string reference;
  Where where;

  [[nodiscard]] bool covers(const LinkFinding& finding) const;
};

/// Throws InputError.
std::vector<AcceptedBreak> readAcceptedBreaks(std::string bytes, const std::string& file);

}  // namespace farsolve::jvm
