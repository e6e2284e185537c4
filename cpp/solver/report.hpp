#pragma once

#include "problem/json.hpp"
#include "solver/solver.hpp"

namespace bnlab {

/// Those about the problem, then the run's own doubts.
std::vector<Doubt> notices(const Solver& solver);

/// How far a run has come, how it was computed, how often it had to fall back, and its notices.
Json report(const Solver& solver);

}  // namespace bnlab
