// How squarely an interface faces a line of a plane, which the line's own cells cannot tell: numerics/sharpening.hpp.
#pragma once

#include <span>

#include "solver/direction.hpp"

namespace bnlab {

/// One of the lines along `axis`, among the rows of a plane.
struct LineInPlane {
  std::span<const Row> rows;
  Axis axis;
  const Direction &along, &across;
  Index index;
};

/// For each cell of `line` that lies on an interface, the first ghosts included, writes the squared cosine between the
/// line and the interface's normal. The normal is Youngs', from the cell's eight neighbours in the rows.
void write_facing(const LineInPlane& place, const Row& line, double* facing);

}  // namespace bnlab
