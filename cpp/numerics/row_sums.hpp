// The conserved quantities of a row, summed over its cells.
#pragma once

#include "model/plane_cell.hpp"

namespace bnlab {

struct RowSums {
  Totals signed_sum;
  Totals size;  ///< Against which a change in the sum is small or large. Momentum's is that of the energy as motion.

  /// `potential` is the energy of position, per mass.
  void add(const PlaneCell<double>& cell, double volume, double potential) {
    Totals here = totals(cell);
    const double sideways = here.energy - totals(cell.along).energy;
    here.energy += potential * (here.mass1 + here.mass2);
    signed_sum.add(here, volume);
    here.energy = abs(cell.along.phase1.energy) + abs(cell.along.phase2.energy) + sideways;
    here.momentum = max(abs(here.momentum), sqrt((here.mass1 + here.mass2) * here.energy));
    size.add(here, volume);
  }
};

}  // namespace bnlab
