// A mesh of squares against the grid, which has its own tests for all that a step can do.
#include <catch2/catch_test_macros.hpp>
#include <catch2/generators/catch_generators.hpp>

#include "meshes/meshes.hpp"

namespace bnlab::testing {
namespace {

/// The `plane_distance` between the grid and its cells as a mesh, after the same steps.
double distance_from_grid(const Json& file, int steps) {
  const Problem grid = changed(file.dump());
  const Problem mesh = on_mesh(file, {static_cast<int>(grid.numerics.cells), static_cast<int>(grid.numerics.rows)});
  Solver pacer(grid);
  Solver on_grid(grid);
  Solver on_squares(mesh);
  // The two are painted a little differently, so the mesh takes the grid's first cells.
  const auto first = [&](Index j) {
    const Point at = mesh.centre(static_cast<std::size_t>(j));
    return pacer.stepper().domain().cell(static_cast<Index>(grid.mesh(0).containing(at.x)),
                                         static_cast<Index>(grid.mesh(1).containing(at.y)));
  };
  for (Domain& domain : on_squares.stepper().domains()) {
    for (Index j = 0; j < domain.grid.width(); ++j)
      domain.set(j, 0, first(domain.faces_inside.empty() ? j : item(domain.faces_inside, j)->cell));
  }
  while (pacer.steps() < steps && pacer.step() == 1) {
    for (Solver* const solver : {&on_grid, &on_squares}) solver->advance_to(0.7 * pacer.time());
  }
  return plane_distance(grid.laws, on_squares.snapshot(),
                        [&](std::size_t j) { return at(on_grid, mesh.centre(j).x, mesh.centre(j).y); });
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
    CHECK(distance_from_grid(file, 20) < 1e-9);
  }
}

TEST_CASE("On squares surfaces, gravity, an axis, heat, real fluids and all ends give the grid's result") {
  const auto [name, changes, bound] = GENERATE(table<const char*, const char*, double>({
      {"dam-break", "{}", 1e-9},
      {"dam-break", R"({ "numerics.order": 1 })", 1e-9},
      {"sloshing", "{}", 1e-9},
      {"shock-bubble", "{}", 1e-9},
      {"water-column", "{}", 1e-9},
      {"cavity-collapse", "{}", 1e-9},
      {"cavity-collapse", R"({ "geometry": "axisymmetric" })", 1e-9},
      {"underwater-explosion", "{}", 1e-9},
      {"explosion", "{}", 1e-9},
      {"explosion", R"({ "geometry": "axisymmetric", "domain.y": [0, 1] })", 1e-9},
      {"quadrants", R"({ "geometry": "axisymmetric", "domain.y": [0, 1], "sources.gravity": [1, 0] })", 1e-9},
      {"quadrants", R"({ "sources": { "velocity": 5, "pressure": 5, "gravity": [1, -2] } })", 1e-9},
      {"quadrants", R"({ "sources.heat": "1 + x * y" })", 1e-9},
      {"quadrants", R"({ "phase1.eos": { "type": "jwl", "A": 1, "B": 0.1, "R1": 4, "R2": 1, "omega": 0.4, "rho0": 1.5 },
         "sources.heat": 1 })", 1e-9},
      {"quadrants", R"({ "boundaries.left": { "fixed": { "u": "0.3 + y / 4", "v": 0.1 } },
         "boundaries.top": "transmissive" })", 1e-9},
      {"quadrants", R"({ "boundaries.right": { "fixed": { "p": 1 } } })", 1e-9},
      {"quadrants", R"({ "boundaries.left": { "fixed": { "massFlux": 0.2 } }, "sources.velocity": "instant" })", 1e-9},
      {"quadrants", R"({ "boundaries.bottom": { "reservoir": { "alpha1": 0.4, "rho1": 2, "rho2": 2, "p": 3 } } })", 1e-9},
  }));
  CAPTURE(name, changes);
  CHECK(distance_from_grid(overlaid(file_of(name, changes), Json().set("numerics.cells", 32)), 60) < bound);
}

}  // namespace bnlab::testing
