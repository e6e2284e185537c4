// The initial data at a point, and in the cells.
#pragma once

#include "problem/problem.hpp"

namespace bnlab {

/// A point on a jump, or within `tolerance` right of it, takes the left state.
Primitive initial_state(const Initial& initial, double x, double tolerance = 0);

/// Cell i of row j of the problem's mesh, for the laws that the run uses.
FullCell initial_cell(const Problem& problem, std::size_t i, std::size_t j, const Laws& laws);

}  // namespace bnlab
