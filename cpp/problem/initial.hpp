// The initial data at a point, and the states that a problem gives.
#pragma once

#include "problem/problem.hpp"

namespace bnlab {

/// A point on a jump, or within `tolerance` right of it, takes the left state.
Primitive initial_state(const Initial& initial, double x, double tolerance = 0);

/// Those of the initial data and of the reservoirs.
std::vector<Primitive> stated_states(const Problem& problem);
/// The rules by which the problem's phases appear and vanish, for the laws as a run has them.
Presence presence_of(const Problem& problem, const Laws& laws);

}  // namespace bnlab
