// Whole runs, and the measures taken of them.
#pragma once

#include "problem/presets.hpp"
#include "support/ends.hpp"
#include "support/extremes.hpp"

namespace bnlab::test {

inline Problem on_mesh(Problem problem, std::size_t cells, int order) {
  problem.numerics.cells = cells;
  problem.numerics.order = order;
  return problem;
}

inline Snapshot final_state(const Problem& problem) {
  Solver solver(problem);
  solver.advance_to(problem.end_time);
  return solver.snapshot();
}

/// The largest difference in any field, relative to that field's largest value.
inline double largest_difference(const Snapshot& a, const Snapshot& b) {
  double largest = 0;
  for (std::size_t field = 0; field < field_count; ++field) {
    double gap = 0;
    double size = 0;
    for (std::size_t j = 0; j < a.x.size(); ++j) {
      gap = testing::larger(gap, abs(a.fields[field][j] - b.fields[field][j]));
      size = testing::larger(size, abs(b.fields[field][j]));
    }
    largest = testing::larger(largest, gap / size);
  }
  return largest;
}

}  // namespace bnlab::test
