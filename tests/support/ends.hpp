// A tube's two ends, and its cells, for tests that build a problem by hand.
#pragma once

#include "solver/solver.hpp"

namespace bnlab {

auto& left_end(auto& problem) { return problem.axes[0].sides[0].back(); }
auto& right_end(auto& problem) { return problem.axes[0].sides[1].back(); }

inline void set_ends(Problem& problem, const Boundary& left, const Boundary& right) {
  problem.axes[0].sides = {Side{{left}}, Side{{right}}};
}

inline void set_ends(Problem& problem, Boundary::Kind both) { set_ends(problem, {both}, {both}); }

/// The conserved quantities of a tube's cells.
inline std::vector<Cell<double>> cells_of(const Solver& solver) {
  const auto along = [](const auto& phase) {
    return Conserved<double>{phase.alpha, phase.mass, phase.momentum[0], phase.energy};
  };
  std::vector<Cell<double>> cells;
  for (const auto& [one, two] : solver.checkpoint().cells) cells.push_back({along(one), along(two)});
  cells.resize(solver.problem().numerics.cells);
  return cells;
}

}  // namespace bnlab
