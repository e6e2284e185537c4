// Lays the initial data into the cells, so that each region and each shape has its mass.
#pragma once

#include <functional>

#include "mesh/cells.hpp"
#include "problem/problem.hpp"

namespace bnlab {

/// Takes cell i of row j. In a box the rows count on through the layers.
using CellSink = std::function<void(std::size_t i, std::size_t j, const FullCell& cell)>;

/// Gives each cell of the problem's mesh once, in no set order, for the laws that the run uses. With `layers`, only the
/// cells at those places on the last axis, with the same numbers and the same bits.
void paint_cells(const Problem& problem, const Laws& laws, const CellSink& sink, std::optional<Range> layers = {});

/// The same for a problem with `polygons`, in their order.
std::vector<FullCell> paint_polygons(const Problem& problem, const Laws& laws);

}  // namespace bnlab
