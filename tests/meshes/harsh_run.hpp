// What must hold for harsh data in a closed domain, on any mesh.
#pragma once

#include <catch2/catch_test_macros.hpp>

#include "solver/diagnostics.hpp"

namespace bnlab::testing {

/// Checks positivity and the totals after 40 steps. Returns whether the run stopped, as only second order may.
inline bool check_harsh_run(Solver solver, int order) {
  bool stopped = false;
  solver.keep_totals();
  try {
    solver.step(40);
  } catch (const Stop& stop) {
    CAPTURE(stop.what());
    CHECK(order == 2);
    stopped = true;
  }
  const auto [drift, least, outside, rounded_off] = Diagnostics::guarantees(solver);
  const double missing = solver.problem().dimensions() == 3 ? 1 : 0;  // Solids must report all three momenta.
  CHECK(std::min({least.alpha1, least.alpha2, least.rho1, least.rho2, least.e1, least.e2}) > 0);
  CHECK(abs(drift.momentum) + abs(drift.momentum_y.value_or(missing)) + abs(drift.momentum_z.value_or(missing)) <
        1e-12);
  for (const auto total : {&Inventory::mass1, &Inventory::mass2, &Inventory::energy})
    CHECK(abs(solver.totals().back().*total / solver.totals().front().*total - 1) < 1e-12);
  return stopped;
}

}  // namespace bnlab::testing
