// The initial data at a point, and in the cells of a row.
#pragma once

#include "numerics/row.hpp"
#include "problem/problem.hpp"

namespace bnlab {

/// A point on a jump, or within `tolerance` right of it, takes the left state.
Primitive initial_state(const Initial& initial, double x, double tolerance = 0);

/// Row `j` of the problem's mesh, for the laws that the run uses.
void fill_initial_row(Row& row, std::size_t j, const Problem& problem, const Laws& laws);

}  // namespace bnlab
