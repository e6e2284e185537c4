// Sound in water with small bubbles, which slip by the drag of spheres.
#include <catch2/catch_test_macros.hpp>

#include "plane/planes.hpp"

using namespace bnlab;
using namespace bnlab::testing;

TEST_CASE("A step of pressure in bubbly water runs at Wood's speed, and a coarse mesh does not smear it") {
  Solver solver(read_problem(R"({
    "format": 2, "domain": [0, 2], "endTime": 8e-3,
    "phase1": { "material": "air" }, "phase2": { "material": "water" },
    "initial": { "x0": 1, "left": { "alpha1": 0.02, "u": 0, "p": 1.02e5, "T": 293 },
                 "right": { "alpha1": 0.02, "u": 0, "p": 1e5, "T": 293 } },
    "sources": { "velocity": { "diameter": 5e-4, "viscosity": 1e-3, "dispersed": 1 }, "pressure": { "time": 1e-6 } }
  })"));
  solver.advance_to(8e-3);
  // The slip is Stokes's, d^2 grad p / (18 mu), which spreads the front by half the diffusivity K d^2 / (18 mu).
  const double wood = 1 / sqrt(980 * (0.02 / 1.4e5 + 0.98 / 2.64e9));
  const double width = sqrt(2 * (1.4e5 * square(5e-4) / 18e-3) * 8e-3);
  double error = 0;
  for (std::size_t j = 50; j < 100; ++j) {
    const double ahead = solver.problem().mesh().centre(j) - 1 - wood * 8e-3;
    error += abs(solver.at(j).p2 - (1e5 + 500 * std::erfc(ahead / width))) / 50;
  }
  CHECK(error < 40);  // of a step of 1,000 Pa
}
