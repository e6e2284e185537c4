// The source terms of the cells that go one at a time, outside the code compiled per instruction set.
#pragma once

#include "kernels/kernel.hpp"

namespace bnlab {

/// Applies the sources in place to each of `count` cells for which `done` is 0.
void finish_hard_cells(const SourceStep& step, Columns cells, const double* done, Index count);

}  // namespace bnlab
