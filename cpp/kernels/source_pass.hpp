// The pass that applies the source terms. A block starts on a whole pack, so a last pack runs over only at the end of a
// row.
#pragma once

#include "kernels/block.hpp"
#include "kernels/hard_cells.hpp"
#include "model/sources/mechanical.hpp"

namespace bnlab {

/// Hands the lanes that are not done, of the first `count`, to `hard`.
template <class Real>
Cell<Real> finish_lanes(const Cell<Real>& start, const exchange::Exchanged<Real>& tried, Index count, HardCells& hard) {
  std::array<double, (cell_columns + 1) * lane_count<Real>> values;  // NOLINT(*-member-init): scratch
  const Columns pack{values.data(), lanes<Real>};
  store_cell(pack, 0, select_cell(tried.done, tried.cell, start));
  store(pack[cell_columns], select(tried.done, Real(1), Real(0)));
  hard.finish(pack, std::min(count, lanes<Real>));
  return load_cell<Real>(pack, 0);
}

template <class Real>
[[gnu::flatten]] void source_pass(const SourceStep& step, Columns from, Columns to, Range cells) {
  const bool on_lanes = exchange::is_mechanical(step.sources, step.laws);
  const Nasg* const law1 = as_nasg(step.laws.phase1);
  const Nasg* const law2 = as_nasg(step.laws.phase2);
  const bool in_plane = step.columns == plane_columns;
  HardCells hard(step);
  for (Index j = cells.first; j < cells.last; j += lanes<Real>) {
    const SlipFrame<Real> frame(in_plane ? load_plane_cell<Real>(from, j)
                                         : PlaneCell<Real>{load_cell<Real>(from, j), 0, 0});
    const Cell<Real>& start = frame.aligned();
    exchange::Exchanged<Real> end{start, Real(1) < Real(0)};
    if (on_lanes) end = exchange::mechanical_equilibrium(start, *law1, *law2, step.sources);
    if (!all(end.done)) end.cell = finish_lanes(start, end, cells.last - j, hard);
    if (in_plane) {
      store_plane_cell(to, j, frame.restored(end.cell));
    } else {
      store_cell(to, j, end.cell);
    }
  }
}

}  // namespace bnlab
