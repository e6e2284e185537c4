#include "kernels/hard_cells.hpp"

namespace bnlab {

void HardCells::finish(Columns cells, Index count) {
  for (Index i = 0; i < count; ++i) {
    if (cells[cell_columns][i] != 0) continue;
    if (const Cell<double> cell = load_cell<double>(cells, i); !same_bits(cell, before_)) {
      before_ = cell;
      after_ = apply_sources(cell, step_.laws, step_.sources, step_.dt);
    }
    store_cell(cells, i, after_);
  }
}

}  // namespace bnlab
