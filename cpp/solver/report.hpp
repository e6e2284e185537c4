#pragma once

#include "base/json.hpp"
#include "solver/diagnostics.hpp"

namespace bnlab {

/// Those about the problem, then the run's own warnings.
std::vector<Warning> notices(const Solver& solver);

/// How far a run has come, how it was computed, how often it had to fall back, and its notices.
Json report(const Solver& solver);

Json to_json(const Guarantees& guarantees);
Json to_json(const FaceInspection& face);

}  // namespace bnlab
