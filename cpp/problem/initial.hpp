// The initial data at a point, and the states that a problem gives.
#pragma once

#include "problem/problem.hpp"

namespace bnlab {

/// A point on a jump, or within `tolerance` right of it, takes the left state.
Primitive initial_state(const Initial& initial, double x, double tolerance = 0);

/// Those of the initial data and of the reservoirs.
std::vector<Primitive> stated_states(const Problem& problem);
/// Each phase at rest in half of a cell, at the lowest pressure at which the problem states it.
State<double> reference_state(const Problem& problem, const Laws& laws);
/// The least fraction above 0.
double least_stated_fraction(const Problem& problem);

}  // namespace bnlab
