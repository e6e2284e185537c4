// A problem of the product, handed to the transcription of the paper.
#pragma once

#include "problem/initial.hpp"
#include "support/ends.hpp"
#include "support/printed_scheme.hpp"

namespace bnlab::testing {

inline printed::Gas printed_gas(const Law& law) { return {as_nasg(law)->gamma, as_nasg(law)->p_inf}; }

inline printed::Vector printed_cell(const Primitive& w, const Laws& laws) {
  return printed::cell_of({w.alpha1, w.rho1, w.u1, w.p1, w.rho2, w.u2, w.p2}, printed_gas(laws.phase1),
                          printed_gas(laws.phase2));
}

inline printed::Run printed_run(const Problem& problem) {
  const Mesh mesh = problem.mesh();
  std::vector<printed::Vector> cells;
  cells.reserve(mesh.cells);
  for (std::size_t j = 0; j < mesh.cells; ++j) {
    cells.push_back(printed_cell(initial_state(problem.initial, mesh.centre(j)), problem.laws));
  }
  return {printed_gas(problem.laws.phase1), printed_gas(problem.laws.phase2), mesh.dx(),
          left_end(problem).kind == Boundary::Kind::periodic, std::move(cells)};
}

inline Primitive printed_state(const printed::Run& run, std::size_t j) {
  const auto [one, two] = printed::side_of(run.cells[j], run.gas1, run.gas2);
  return {one.alpha, 1 / one.tau, one.u, one.p, 1 / two.tau, two.u, two.p};
}

}  // namespace bnlab::testing
