// The presets in three dimensions, on coarser meshes than their own.
#include <catch2/catch_test_macros.hpp>
#include <numbers>

#include "plane/planes.hpp"

namespace bnlab::testing {

TEST_CASE("Every preset in a box ends with no warning", "[slow]") {
  for (const std::string_view name : preset_names()) {
    if (preset(name).dimensions() != 3) continue;
    CAPTURE(name);
    Solver solver(changed(name, R"({ "numerics.cells": 24 })"));
    CHECK_NOTHROW(solver.advance_to(solver.problem().end_time));
    for (const Warning& warning : solver.warnings()) FAIL_CHECK(warning.issue.message);
  }
}

TEST_CASE("The two bubbles collapse in about Rayleigh's time", "[slow]") {
  Solver solver(changed("two-bubbles", R"({ "numerics.cells": 28 })"));
  solver.keep_totals();
  solver.advance_to(solver.problem().end_time);
  const std::span<const Inventory> totals = solver.totals();
  const double half_of_both = 2 * std::numbers::pi / 3 * (1 + 0.729) * 1e-9;
  CHECK(abs(totals.front().volume1 / half_of_both - 1) < 0.003);
  // Of the larger bubble, if it were alone. The wall and its neighbour delay it, and the sides that are near hasten it.
  const double rayleigh = 0.915 * 1e-3 * sqrt(1000 / 5e7);
  const Inventory smallest = std::ranges::min(totals, {}, &Inventory::volume1);
  CHECK(abs(smallest.time / rayleigh - 1) < 0.1);
  CHECK(smallest.volume1 < 0.02 * half_of_both);
}

}  // namespace bnlab::testing
