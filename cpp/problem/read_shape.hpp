// The outline of a shape or of a body.
#pragma once

#include "problem/problem.hpp"

namespace bnlab {

/// Those at which the formulas of a plane or a box are tried. Among polygons all lie in the fluid.
std::vector<Point> sample_points(const Problem& problem);

/// A formula is tried at the `points`. `keys` lists the forms for a message.
Shape read_shape(const Node& node, const Problem& problem, const std::vector<Point>& points, const std::string& keys);

}  // namespace bnlab
