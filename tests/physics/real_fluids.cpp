// Water, air and steam with the defaults of format 2.
#include "support/real_fluids.hpp"

#include <catch2/catch_test_macros.hpp>
#include <catch2/generators/catch_generators.hpp>

#include "base/text.hpp"
#include "physics/pipes.hpp"

namespace bnlab::test {
namespace {

const double water_sound = sqrt(4.4 * (6e8 + 1e5) / 1000);

double steps_of_sound(const Problem& problem) {
  return problem.end_time * water_sound / (problem.numerics.cfl * problem.mesh().dx());
}

double integral(const Snapshot& end, std::size_t field) {
  double sum = 0;
  for (const double value : end.fields[field]) sum += value;
  return sum * (end.x[1] - end.x[0]);
}

}  // namespace

// bench_fluids runs the whole sample, on a finer mesh.
TEST_CASE("Seeded problems in SI units finish, in about the steps that sound needs", "[slow]") {
  int quick = 0;
  for (std::uint64_t seed = 0; seed < 70; ++seed) {
    const Problem problem = testing::real_fluid_problem(seed, 40);
    const testing::Outcome outcome = testing::outcome_of(problem);
    CAPTURE(seed, problem.title, outcome.stop);
    CHECK(outcome.stop.empty());
    quick += outcome.steps_over_need <= 3 ? 1 : 0;
  }
  CHECK(quick >= 67);
}

TEST_CASE("Water against a vacuum takes the steps of its sound, and leaves at p / (rho c)") {
  const Problem problem = water_against_vacuum(2);
  const Solver solver = finished(problem);
  CHECK(static_cast<double>(solver.steps()) < 1.05 * steps_of_sound(problem));
  CHECK(abs(solver.at(70).u2 * 1000 * water_sound / 1e5 - 1) < 1e-3);
  CHECK(solver.warnings().empty());
}

TEST_CASE("Pure water pulled apart opens a cavity at a small positive pressure") {
  Problem problem = water_pulled_apart(2);
  const bool water_first = GENERATE(false, true);
  if (water_first) testing::swap_phases(problem);
  const Solver solver = finished(problem);
  Snapshot end = solver.snapshot();
  for (double& alpha : end.fields[0]) alpha = water_first ? 1 - alpha : alpha;
  CHECK(static_cast<double>(solver.steps()) < (water_first ? 2 : 1.05) * steps_of_sound(problem));
  CHECK(end.at(100).p2 > 0);
  CHECK(end.at(100).p2 < 100);
  // Losing its one bar slows each half by p / (rho c).
  CHECK(abs(integral(end, 0) / (2 * (1 - 1e5 / (1000 * water_sound)) * problem.end_time) - 1) < 0.01);
}

TEST_CASE("A water hammer reaches Joukowsky's pressure at one wall, and parts from the other") {
  const Problem problem = water_hammer(2);
  Solver solver(problem);
  solver.advance_to(2e-4);
  CHECK(abs(solver.at(195).p2 / (1e5 + 1000 * water_sound) - 1) < 0.005);
  CHECK(solver.at(0).alpha1 > 0.01);
  solver.advance_to(problem.end_time);
  CHECK(static_cast<double>(solver.steps()) < 1.5 * steps_of_sound(problem));
  CHECK(std::ranges::min(solver.field(index_of("", "p2", field_names))) > 0);
}

TEST_CASE("The values of an absent gas do not set the sided scheme's step") {
  const auto steps = [](double absent_density) {
    return finished(pipe(2, pair_of("air", "water"), {0, absent_density, 0, 1e9, 1000, 0, 1e9},
                         {1, 1.2, 0, 1e5, 1000, 0, 1e5}, 2.4e-4))
        .steps();
  };
  const double sound = sqrt(4.4 * (6e8 + 1e9) / 1000);
  for (const double density : {1180.0, 11800.0}) {
    CHECK(static_cast<double>(steps(density)) < 1.2 * 2.4e-4 * sound / (0.45 * 0.005));
  }
}

TEST_CASE("An interface is carried along undisturbed with the water as phase 1, too") {
  const double trace = GENERATE(0.01, 1e-6);
  const double u = GENERATE(10.0, 500.0);
  Problem problem = pipe(2, pair_of("water", "air"), {trace, 1000, u, 1e5, 1.2, u, 1e5},
                         {1 - trace, 1000, u, 1e5, 1.2, u, 1e5}, 6e-4);
  problem.sources.velocity = GENERATE(0.0, 1e5, 1e6, 1e7, instant);
  const Snapshot end = final_state(problem);
  CAPTURE(trace, u, problem.sources.velocity);
  for (const std::size_t field : {index_of("", "p1", field_names), index_of("", "p2", field_names)}) {
    CHECK(std::ranges::all_of(end.fields[field], [](double p) { return abs(p - 1e5) < 0.01; }));
  }
}

TEST_CASE("A Laval nozzle with an area ratio of 3 exits at Mach 2.637", "[slow]") {
  const Solver solver = finished(nozzle(2, 200));
  const Primitive exit = solver.at(199);
  CHECK(abs(exit.u1 / sqrt(1.4 * exit.p1 / exit.rho1) / 2.637 - 1) < 0.01);
  CHECK(solver.warnings().empty());
}

TEST_CASE("Hot water blown down from 70 bar holds the pressure of homogeneous equilibrium", "[slow]") {
  const Primitive hot{1e-6, 31.2661257835, 0, 7e6, 878.396922893, 0, 7e6};
  Problem problem = pipe(2, pair_of("steam-nasg", "liquid-water-nasg"), hot, hot, 0.3);
  problem.axes[0].high = 4.096;
  problem.numerics.cells = 100;
  set_ends(problem, {Boundary::Kind::wall}, fixed_pressure(1e5));
  for (const auto rate : exchanges) problem.sources.*rate = instant;
  CHECK(abs(finished(problem).at(0).p2 / 1.99e6 - 1) < 0.06);  // by a separate solver of the equilibrium model
}

TEST_CASE("A reservoir feeds a pipe by Bernoulli's equation, from either end") {
  const bool from_left = GENERATE(true, false);
  Problem problem = pipe(2, pair_of("air", "water"), water_at(0), water_at(0), 1);
  problem.numerics.cells = 20;
  set_ends(problem, {.kind = Boundary::Kind::reservoir, .reservoir = {0, 6, 0, 5e5, 1000, 0, 5e5}},
           {.kind = Boundary::Kind::reservoir, .reservoir = water_at(0)});
  if (!from_left) std::swap(left_end(problem), right_end(problem));
  problem = with_one_velocity_and_pressure(problem);
  // A rigid column of length L speeds up as U tanh(U t / 2L), with U^2 = 2 dp / rho.
  const double top = sqrt(2 * 4e5 / 1000);
  Solver solver(problem);
  for (const double time : {0.05, 0.3}) {
    solver.advance_to(time);
    CHECK(abs(solver.at(5).u2 / ((from_left ? top : -top) * std::tanh(top * time / 2)) - 1) <
          (time < 0.1 ? 0.025 : 0.005));
  }
}

TEST_CASE("A reservoir of gas chokes at the critical mass flux") {
  const Primitive thin{0.5, 0.12, 0, 1e4, 0.12, 0, 1e4};
  Problem problem = pipe(2, pair_of("air", "air"), thin, thin, 1e-3);
  left_end(problem) = {{.kind = Boundary::Kind::reservoir, .reservoir = {0.5, 12, 0, 1e6, 12, 0, 1e6}}};
  const Primitive mouth = finished(problem).at(0);
  CHECK(abs(mouth.rho1 * mouth.u1 / (sqrt(1.4 * 1e6 * 12) * pow(2 / 2.4, 3)) - 1) < 2e-3);
}

}  // namespace bnlab::test
