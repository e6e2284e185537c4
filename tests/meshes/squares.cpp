// A mesh of squares against the grid, which has its own tests for all that a step can do.
#include <catch2/catch_test_macros.hpp>
#include <catch2/generators/catch_generators.hpp>

#include "meshes/meshes.hpp"

namespace bnlab::testing {
namespace {

Solver as_mesh(const Json& file, const Solver& grid) {
  const Numerics& numerics = grid.problem().numerics;
  return Solver(on_mesh(file, {static_cast<int>(numerics.cells), static_cast<int>(numerics.rows)}));
}

/// The `plane_distance` of a result from that on a `grid`, at its own centres.
double distance_from(const Solver& grid, const Solver& solver) {
  const Problem& problem = solver.problem();
  return plane_distance(problem.laws, solver.snapshot(),
                        [&](std::size_t j) { return at(grid, problem.centre(j).x, problem.centre(j).y); });
}

/// With the same steps.
double distance_in_step(const Json& file, int steps) {
  const Problem grid = changed(file.dump());
  Solver pacer(grid);
  Solver on_grid(grid);
  Solver on_squares = as_mesh(file, on_grid);
  while (pacer.steps() < steps && pacer.step() == 1) {
    for (Solver* const solver : {&on_grid, &on_squares}) solver->advance_to(0.7 * pacer.time());
  }
  return distance_from(on_grid, on_squares);
}

}  // namespace

TEST_CASE("On squares every scheme and limiter gives the grid's result, at both orders") {
  const int order = GENERATE(1, 2);
  for (std::size_t n = 0; n < scheme_names.size(); ++n) {
    const Json file = overlaid(file_of("quadrants"), Json()
                                                         .set("numerics.cells", pair(14, 10))
                                                         .set("numerics.order", order)
                                                         .set("numerics.scheme", scheme_names[n])
                                                         .set("numerics.limiter", limiter_names[n % 3]));
    CAPTURE(order, scheme_names[n]);
    // At second order the products inside a cell are summed by sides and not by axes, which differs at third order.
    CHECK(distance_in_step(file, 20) < (order == 1 ? 1e-9 : 1e-4));
  }
}

TEST_CASE("On squares surfaces, gravity, an axis, heat, laws and ends give the grid's result to a tenth of its error",
          "[slow]") {
  const auto [name, changes] = GENERATE(table<const char*, const char*>({
      {"dam-break", "{}"},
      {"dam-break", R"({ "numerics.order": 1 })"},
      {"sloshing", "{}"},
      {"shock-bubble", "{}"},
      {"water-column", "{}"},
      {"cavity-collapse", "{}"},
      {"cavity-collapse", R"({ "geometry": "axisymmetric" })"},
      {"underwater-explosion", "{}"},
      {"explosion", R"({ "endTime": 1 })"},
      {"explosion", R"({ "endTime": 1, "geometry": "axisymmetric", "domain.y": [0, 1] })"},
      {"quadrants", R"({ "geometry": "axisymmetric", "domain.y": [0, 1], "sources.gravity": [1, 0] })"},
      {"quadrants", R"({ "sources": { "velocity": 5, "pressure": 5, "gravity": [1, -2], "heat": "1 + x * y" } })"},
      {"quadrants", R"({ "sources.heat": 1,
         "phase1.eos": { "type": "jwl", "A": 1, "B": 0.1, "R1": 4, "R2": 1, "omega": 0.4, "rho0": 1.5 } })"},
      {"quadrants", R"({ "boundaries.left": { "fixed": { "u": "0.3 + y / 4", "v": 0.1 } },
         "boundaries.top": "transmissive" })"},
      {"quadrants", R"({ "boundaries.right": { "fixed": { "p": 1 } } })"},
      {"quadrants", R"({ "boundaries.left": { "fixed": { "massFlux": 0.2 } }, "sources.velocity": "instant" })"},
      {"quadrants", R"({ "boundaries.bottom": { "reservoir": { "alpha1": 0.4, "rho1": 2, "rho2": 2, "p": 3 } } })"},
  }));
  const Json file = overlaid(file_of(name, changes), Json().set("numerics.cells", 32));
  Solver coarse(changed(file.dump()));
  const Numerics& numerics = coarse.problem().numerics;
  const Json thrice = pair(3 * static_cast<double>(numerics.cells), 3 * static_cast<double>(numerics.rows));
  Solver fine(changed(file.dump(), Json().set("numerics.cells", thrice).dump()));
  Solver squares = as_mesh(file, coarse);
  coarse.step(100);
  for (Solver* const solver : {&fine, &squares}) solver->advance_to(coarse.time());
  CAPTURE(name, changes);
  CHECK(distance_from(coarse, squares) < 0.1 * distance_from(fine, coarse));
}

}  // namespace bnlab::testing
