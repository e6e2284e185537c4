// The shapes in which the initial data of a plane are painted.
#pragma once

#include <variant>

#include "mesh/mesh.hpp"
#include "problem/state_formula.hpp"

namespace bnlab {

struct Disc {
  double x, y, radius;
};

struct Box {
  double left, right, bottom, top;
};

/// Holds where its formula is not 0.
struct Where {
  Formula formula;
  Box reach{-infinity, infinity, -infinity, infinity};  ///< It holds nowhere else in the domain.
};

/// Finds the reach, so that a small shape is not tried in every cell.
Where where_in(const Box& domain, const Formula& formula);

using Shape = std::variant<Where, Disc, Box>;

struct Layer {
  Shape shape;
  StateFormula state;  ///< With every field.
};

/// A point on the edge, or within `rounding` beyond a box's upper edges, is inside; one on its lower edges is not.
bool contains(const Shape& shape, Point point, double rounding = 0);

/// The share of cell (i, j) that the shape covers. An edge along a line of the mesh moves to the nearest face, as a
/// jump does in a tube. Any other is spread over the cells that it cuts, since a staircase would seed ripples.
double cover(const Shape& shape, const Mesh& x, std::size_t i, const Mesh& y, std::size_t j);

}  // namespace bnlab
