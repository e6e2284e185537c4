// Prints what a cell and step costs in a box, over that in a plane with as many cells, and a box's bytes per cell: the
// table of docs/space.md.
#include <malloc.h>

#include <cstdio>

#include "bench/dense.hpp"

using namespace bnlab;
using namespace bnlab::testing;

namespace {

double bytes_in_use() {
  const struct mallinfo2 heap = mallinfo2();
  return static_cast<double>(heap.uordblks + heap.hblkhd);
}

double bytes_per_cell(const Problem& problem) {
  const double before = bytes_in_use();
  Solver solver(problem);
  solver.step();
  return (bytes_in_use() - before) / static_cast<double>(problem.cell_count());
}

}  // namespace

int main(int count, char** words) {  // NOLINT(*-exception-escape): a failure should end the benchmark
  std::vector<int> sides{32, 64, 100, 160};
  if (count > 1) sides = {std::stoi(words[1])};
  std::puts("| Cells | One phase | Two phases | Bytes |\n| --- | --- | --- | --- |");
  for (const int side : sides) {
    std::printf("| %d³ |", side);  // NOLINT(*-vararg)
    const auto across = static_cast<int>(std::pow(side, 1.5));
    for (const int phases : {1, 2})
      print_ratio(changed(dense_flow(3, phases, side).dump()), changed(dense_flow(2, phases, across).dump()));
    std::printf(" %.0f |\n", bytes_per_cell(changed(dense_flow(3, 2, side).dump())));  // NOLINT(*-vararg)
  }
}
