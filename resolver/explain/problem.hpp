#pragma once

#include <farsolve/verdict.hpp>

#include "resolver/explain/cause.hpp"

namespace farsolve {

enum class Depth { summary, full };

/// What a proof suggests trying.
struct Leads {
  std::vector<Target> targets;  ///< the requested packages that take part in a failure
  std::vector<std::string> heldNames;
  std::map<std::string, std::string> spellings;  ///< a spec -> the spec that was probably meant
  std::vector<std::string> advice;
  std::vector<Nogood::Kind> nogoodKinds;
  std::vector<PackageId> overriders;  ///< for each proof that has one, the version to try `--override` with
};

struct Diagnosis {
  Problem problem;  ///< without fixes
  Leads leads;
  std::string cause;                   ///< of the last reason, without its headline and with every package named
  std::string rootCause;               ///< likewise, without the packages that merely lead there
  std::vector<Cause> causes;           ///< the same as data
  std::vector<PackageId> keptInPlace;  ///< the packages that the proofs count on to be installed, held or in the plan
};

/// One proof for a probe that the solver has found no plan for. Throws sat::OutOfTime.
Diagnosis explain(Solver& solver, const Probe& probe, Depth depth);

/// A proof for each requested package that fails alone, and one for the others if they fail together.
Diagnosis diagnose(Solver& solver, const Probe& probe, Depth depth);

Diagnosis diagnoseNotInstalled(const Task& task);

/// For a removal that a rule objects to.
Diagnosis diagnoseObjections(const Task& task, std::span<const Nogood> objections);

}  // namespace farsolve
