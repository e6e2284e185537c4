// What a problem in two dimensions has beyond one in a tube.
#pragma once

#include <variant>

#include "problem/geometry.hpp"
#include "problem/state_formula.hpp"

namespace bnlab {

struct Disc {
  double x, y, radius;
};

struct Box {
  double left, right, bottom, top;
};

/// A formula holds where it is not 0.
using Shape = std::variant<Formula, Disc, Box>;

struct Layer {
  Shape shape;
  StateFormula state;  ///< With every field.
};

struct Plane {
  double bottom = 0, top = 1;
  Geometry geometry;          ///< Along y: that of a cylinder if the plane is turned about the x axis.
  double gravity = 0;         ///< Along y.
  std::vector<Layer> layers;  ///< Each is painted over those before it. The first covers everything.
  bool is_exact = false;      ///< The formulas of the first layer are the solution at every time.
  /// The bottom and the top, as a column sees them: their u is the velocity along y, and their v that along x.
  Boundaries ends;
  VaryingEnds varying_ends;
  Json given;  ///< The file's `view`, `initial` and `boundaries`, which are written back as they came.
};

inline constexpr std::array<std::string_view, 4> side_names{"left", "right", "bottom", "top"};

/// A point on the edge, or within `rounding` beyond a box's upper edges, is inside; one on its lower edges is not.
bool contains(const Shape& shape, Point point, double rounding = 0);

/// The share of cell (i, j) that the shape covers. An edge along a line of the mesh moves to the nearest face, as a
/// jump does in a tube. Any other is spread over the cells that it cuts, since a staircase would seed ripples.
double cover(const Shape& shape, const Mesh& x, std::size_t i, const Mesh& y, std::size_t j);

}  // namespace bnlab
