// Liquids, axes, interfaces and strong shocks in a plane.
#include "flows/flows.hpp"

namespace bnlab::testing {
namespace {

double gas_fraction(const Primitive& state) { return state.alpha1; }
double water(const Primitive& state) { return 1 - state.alpha1; }

}  // namespace

TEST_CASE("A spherical bubble collapses alike along the axis and across it", "[slow]") {
  const Solver solver = at_end(stated("axis-jet"));
  const double along = sum_along(solver, 0, 1, 40, gas_fraction);
  CHECK(along < 6);  // of 10 cells
  CHECK(is_near(along, sum_along(solver, 0, 40, 40, gas_fraction), 0.05));
}

TEST_CASE("A shock in air flattens a drop, and does not bore through it along the axis", "[slow]") {
  const double millimetres = sum_along(at_end(stated("drop-on-axis")), 0, 1, 70, water);
  CHECK((millimetres >= 16 && millimetres < 22));
}

TEST_CASE("A stagnation flow is as right beside the axis as away from it", "[slow]") {
  const Solver solver = at_end(stated("axis-stagnation"));
  const auto error = [&](std::size_t cell) {
    const Point at = solver.problem().centre(cell);
    return solver.at(cell).p1 - (1e6 - 500 * (square(20 * at.x) + square(10 * at.y)));
  };
  for (std::size_t i = 0; i < 32; ++i) {
    CHECK(abs(error(i) - error(i + std::size_t{16} * 32)) < 500);
    CHECK(is_near(solver.at(i).v1, 10 * solver.problem().centre(i).y, 0.01));
  }
}

TEST_CASE("After half a period the surface of a sloshing tank is its own image", "[slow]") {
  const double coefficient = 2 * mean_over(at_end(stated("sloshing")), [](const Primitive& state, Point at) {
                               return water(state) * std::cos(std::numbers::pi * at.x);
                             });
  CHECK(is_near(coefficient, -0.05, 0.1));
}

TEST_CASE("A column of water collapses as Martin and Moyce's did", "[slow]") {
  const double widths =
      sum_along(at_end(stated("dam-break")), 0, 1, 20, [](auto state) { return water(state) > 0.5; }) / 4;
  CHECK((widths >= 3 && widths <= 3.8));
}

TEST_CASE("Gresho's vortex keeps its energy at Mach 0.01", "[slow]") {
  const auto kinetic = [](const Primitive& state, Point) { return state.rho1 * (square(state.u1) + square(state.v1)); };
  const Problem problem = stated("slow-vortex");
  const double kept = mean_over(at_end(problem), kinetic) / mean_over(Solver(problem), kinetic);
  CHECK((kept >= 0.94 && kept <= 1));
}

TEST_CASE("A sharpened bubble at rest stays at rest, on any mesh", "[slow]") {
  const auto [cells, steps] = GENERATE(std::pair(80, 300), std::pair(37, 3000), std::pair(16, 30000));
  Solver solver(revised(stated("still-bubble"), Json().set("numerics.cells", cells).set("endTime", 1)));
  solver.step(steps);
  CHECK(greatest_speed(solver) < 1e-6);
}

TEST_CASE("Sharpening does not amplify a difference of one pascal") {
  const Solver solver = at_end(stated("still-tube", R"({ "endTime": 0.05 })"));
  CHECK(most_over(solver, [](const Primitive& state, Point) { return max(abs(state.p1 - 1e5), abs(state.p2 - 1e5)); }) <
        3);
}

TEST_CASE("A sharpened drop that hits a wall stays its own mirror image") {
  const Solver solver = at_end(stated("symmetric-impact"));
  CHECK(most_over(solver, [&](const Primitive& state, Point point) {
          return abs(state.p2 / at(solver, point.x, -point.y).p2 - 1);
        }) < 1e-9);
}

TEST_CASE("An implosion stays symmetric about the diagonal", "[slow]") {
  const Solver solver = at_end(stated("implosion"));
  CHECK(most_over(solver, [&](const Primitive& state, Point point) {
          return abs(state.rho1 - at(solver, point.y, point.x).rho1);
        }) < 1e-9);
}

TEST_CASE("Noh's spherical shock leaves the density 64, with no streaks", "[slow]") {
  CHECK(most_over(at_end(stated("noh")), [](const Primitive& state, Point at) {
          return abs(std::hypot(at.x, at.y) - 0.4) < 0.2 ? abs(state.rho1 / 64 - 1) : 0;
        }) < 0.07);
}

TEST_CASE("A shock of Mach 6 along a slightly uneven row leaves no streaks", "[slow]") {
  const Solver solver = at_end(stated("quirk"));
  CHECK(most_over(solver, [&](const Primitive& state, Point point) {
          return point.x > 100 ? abs(state.rho1 / at(solver, point.x, 0.5).rho1 - 1) : 0;
        }) < 0.005);
  CHECK(is_near(at(solver, 350, 10.5).rho1, 1.4 * 2.4 * 36 / 16.4, 0.005));
}

// The true answer is rest. The mesh cannot hold a slanted surface in balance: docs/plane.md gives the currents.
TEST_CASE("Water under slanted gravity stays in its place", "[slow]") {
  const Problem problem = stated("tilted-pool");
  const Solver start(problem);
  const Solver solver = at_end(problem);
  CHECK(most_over(solver, [](const Primitive& state, Point) { return water(state) * std::hypot(state.u2, state.v2); }) <
        0.1);
  CHECK(mean_over(solver, [&](const Primitive& state, Point point) {
          return abs(state.alpha1 - at(start, point.x, point.y).alpha1);
        }) < 0.005);
}

}  // namespace bnlab::testing
