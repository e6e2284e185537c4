#include "kernels/hard_cells.hpp"

namespace bnlab {

void finish_hard_cells(const SourceStep& step, Columns cells, const double* done, Index count) {
  // The sources cost far more than a comparison, and where no wave has been the cells are the same.
  Cell<double> before{};
  Cell<double> after{};
  const auto exchanged = [&](const Cell<double>& cell) {
    if (!same_bits(cell, before)) after = apply_sources(before = cell, step.laws, step.sources, step.dt);
    return after;
  };
  for (Index i = 0; i < count; ++i) {
    if (done[i] != 0) continue;
    if (step.columns == plane_columns) {
      const SlipFrame<double> frame(load_plane_cell<double>(cells, i));
      store_plane_cell(cells, i, frame.restored(exchanged(frame.aligned())));
    } else {
      store_cell(cells, i, exchanged(load_cell<double>(cells, i)));
    }
  }
}

}  // namespace bnlab
