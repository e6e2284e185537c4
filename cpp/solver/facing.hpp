// How squarely an interface faces a line of a plane, which the line's own cells cannot tell: numerics/sharpening.hpp.
#pragma once

#include <span>

#include "solver/direction.hpp"

namespace bnlab {

/// The lines along `axis`, among the rows of a plane.
struct Lines {
  std::span<const Row> rows;
  Axis axis;
  const Direction &along, &across;
};

/// For `count` cells along row j from column i on, ghosts too, writes the squared cosine between the lines and an
/// interface's normal. The normal is Youngs', from the cell's eight neighbours in the rows. `behind` and `ahead` are
/// the fractions beside each cell on its line, which tell whether it lies on an interface at all.
void write_facing(const Lines& lines, Index i, Index j, Index count, const double* behind, const double* ahead,
                  double* facing);

}  // namespace bnlab
