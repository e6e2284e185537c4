#include <catch2/catch_test_macros.hpp>
#include <catch2/generators/catch_generators.hpp>

#include "problem/initial.hpp"
#include "support/runs.hpp"

using namespace bnlab;
using namespace bnlab::testing;

namespace {

Problem closed_tube(Boundary::Kind kind, int order) {
  Problem problem = preset("chs-1");
  problem.numerics = {.order = order, .cells = 50};
  problem.end_time = 1e6;
  set_ends(problem, kind);
  return problem;
}

ConservationError error_after_10000_steps(const Problem& problem) {
  Solver solver(problem);
  const auto start = cells_of(solver);
  REQUIRE(solver.step(10000) == 10000);
  return conservation_error(start, cells_of(solver));
}

}  // namespace

TEST_CASE("periodic ends conserve the masses, the momentum and the energy over 10,000 steps") {
  CHECK(error_after_10000_steps(closed_tube(Boundary::Kind::periodic, GENERATE(1, 2))).largest() < 1e-12);
}

TEST_CASE("walls conserve the masses and the energy over 10,000 steps") {
  const ConservationError error = error_after_10000_steps(closed_tube(Boundary::Kind::wall, GENERATE(1, 2)));
  CHECK(error.mass1 < 1e-13);
  CHECK(error.mass2 < 1e-13);
  CHECK(error.energy < 1e-13);
}

TEST_CASE("a wall gives the result of the mirrored problem") {
  Problem half = preset("chs-1");
  half.numerics = {.scheme = GENERATE(Scheme::relaxation, Scheme::godunov, Scheme::hllc, Scheme::rusanov),
                   .order = GENERATE(1, 2),
                   .cells = 64};
  half.end_time = 0.9;
  right_end(half).kind = Boundary::Kind::wall;
  const auto [x0, left, right] = std::get<RiemannData>(half.initial);

  Problem whole = half;
  whole.axes[0].high = 1.5;
  whole.numerics.cells = 128;
  set_ends(whole, Boundary::Kind::transmissive);
  whole.initial = Regions{{x0, 0.5, 1 - x0}, {left, right, mirrored(right), mirrored(left)}};

  CAPTURE(half.numerics.scheme, half.numerics.order);
  const Snapshot result = result_of(half);
  REQUIRE(abs(result.at(63).p1 - right.p1) > 0.01);  // a wave has met the wall
  const bool iterates = half.numerics.scheme == Scheme::godunov || half.numerics.scheme == Scheme::hllc;
  CHECK(distance(result, result_of(whole)) < (iterates ? 1e-8 : 1e-12));
}

TEST_CASE("a fixed end feeds its fields in, and copies the others from inside") {
  Problem problem;
  problem.laws = {ideal_gas(1.4), ideal_gas(3)};
  problem.numerics.order = GENERATE(1, 2);
  problem.end_time = 1;
  const Primitive stream{0.2, 1, 0.5, 1, 2, 0.5, 1};
  problem.initial = RiemannData{0.5, stream, stream};
  left_end(problem) = {{Boundary::Kind::fixed, {0.6, 3.0}}};  // alpha1 and rho1
  const Snapshot result = result_of(problem);
  // The new mixture has come half way, and nothing else has changed.
  const Primitive fed{0.6, 3, 0.5, 1, 2, 0.5, 1};
  for (std::size_t field = 0; field < field_count; ++field) {
    CHECK(abs(result.at(5)[field] - fed[field]) < 1e-6);
    CHECK(abs(result.at(95)[field] - stream[field]) < 1e-6);
  }
  CHECK(result.at(47).alpha1 > 0.4);
  CHECK(result.at(52).alpha1 < 0.4);
}

TEST_CASE("regions keep their right ends, and a profile is linear inside and flat outside") {
  const auto state = [](double alpha) { return Primitive{alpha, 1, 0, 1, 1, 0, 1}; };
  const Initial regions = Regions{{1, 2}, {state(0.1), state(0.2), state(0.3)}};
  CHECK(initial_state(regions, 1).alpha1 == 0.1);
  CHECK(initial_state(regions, 1.5).alpha1 == 0.2);
  CHECK(initial_state(regions, 2.5).alpha1 == 0.3);

  const Initial profile = Profile{{0, 2, 2, 3}, {state(0.25), state(0.75), state(0.125), state(0.5)}};
  CHECK(initial_state(profile, -1).alpha1 == 0.25);
  CHECK(initial_state(profile, 1).alpha1 == 0.5);
  CHECK(initial_state(profile, 2).alpha1 == 0.75);
  CHECK(initial_state(profile, 2.5).alpha1 == 0.3125);
  CHECK(initial_state(profile, 9).alpha1 == 0.5);
}

TEST_CASE("a shock reflected by a wall leaves the textbook pressure") {
  // p3/p2 = ((3 gamma - 1) p2 - (gamma - 1) p1) / ((gamma - 1) p2 + (gamma + 1) p1), with p1 = 1 and gamma = 1.4.
  const Problem problem = preset("wall-reflection");
  const double incident = std::get<RiemannData>(problem.initial).left.p1;
  const Primitive behind = result_of(problem).at(170);
  CHECK(abs(behind.p1 / (incident * (3.2 * incident - 0.4) / (0.4 * incident + 2.4)) - 1) < 2e-3);
  CHECK(abs(behind.u1) < 2e-3);
  CHECK(abs(behind.p2 - 1) < 1e-12);
}
