// The heat source, `sources.heat`. It is the innermost part of the step's splitting: exchanges, heat, flow, heat,
// exchanges. Both halves take the power at the middle of the step, so the whole is symmetric, and of second order.
#pragma once

#include "solver/domain.hpp"

namespace bnlab {

bool varies_in_space(const Formula& heat);

/// The power per volume at the centres of some cells of a row, at one time. A cell of the halo has that of its image.
class RowHeat {
 public:
  RowHeat(const Domain& domain, Range cells, Index j, double time);

  /// Adds alpha q dt to each phase's energy. `values` starts with the first of this `part` of the cells.
  void add_to(Columns values, Range part, double dt) const;
  /// Of the cell that is so many from the first.
  [[nodiscard]] double at(Index i) const { return item(power_, i); }
  /// The sum of q over all the cells, by `Domain::weight`.
  [[nodiscard]] double total() const;

 private:
  const Domain& domain_;
  Range cells_;
  Index row_;
  std::array<double, block_span> power_;
};

/// Writes the power of these cells times the spacing `to` a column, for `Passes::keep_pressure`. Null if there is none.
const double* heat_in_lanes(const Domain& domain, Range cells, Index j, double time, double* to);

}  // namespace bnlab
