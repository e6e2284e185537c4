// The source terms of the cells that go one at a time, outside the code compiled per instruction set.
#pragma once

#include "kernels/kernel.hpp"

namespace bnlab {

class HardCells {
 public:
  explicit HardCells(const SourceStep& step) : step_(step) {}

  /// Applies the sources in place to each of `count` cells that has a 0 in the column after its own.
  void finish(Columns cells, Index count);

 private:
  const SourceStep& step_;
  /// The last cell. The sources cost far more than a comparison, and where no wave has been the cells are the same.
  Cell<double> before_{}, after_{};
};

}  // namespace bnlab
