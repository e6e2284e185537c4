// Flows with sources, against their known solutions.
#include <algorithm>
#include <catch2/catch_test_macros.hpp>
#include <catch2/generators/catch_generators.hpp>

#include "physics/runs.hpp"
#include "physics/uniform.hpp"
#include "problem/read.hpp"
#include "study/exact.hpp"
#include "support/extremes.hpp"

namespace bnlab::test {
namespace {

/// A small pulse that runs to the right through a bubbly mixture.
struct Pulse {
  static constexpr double start = 0.3;
  static constexpr double way = 0.4;
  static constexpr Primitive rest{0.3, 1, 0, 1, 20, 0, 1};
  static constexpr double modulus1 = 1.4 * rest.p1;
  static constexpr double modulus2 = 3 * (rest.p2 + 10);
  static constexpr double rho = rest.alpha1 * rest.rho1 + (1 - rest.alpha1) * rest.rho2;

  static double shape(double x) { return 1e-6 * exp(-square((x - start) / 0.05)); }
  static double wood_speed() { return 1 / sqrt(rho * (rest.alpha1 / modulus1 + (1 - rest.alpha1) / modulus2)); }

  static Problem problem() {
    Profile profile;
    for (int i = 0; i <= 1000; ++i) {
      const double x = i / 1000.0;
      const double dp = shape(x);
      const double u = dp / (rho * wood_speed());
      profile.x.push_back(x);
      profile.states.push_back({rest.alpha1 * (1 + dp * (1 - rest.alpha1) * (1 / modulus2 - 1 / modulus1)),
                                rest.rho1 * (1 + dp / modulus1), u, rest.p1 + dp, rest.rho2 * (1 + dp / modulus2), u,
                                rest.p2 + dp});
    }
    Problem problem;
    problem.end_time = way / wood_speed();
    problem.laws = {ideal_gas(1.4), stiffened_gas(3, 10)};
    problem.initial = profile;
    problem.sources = {.velocity = instant, .pressure = instant};
    return problem;
  }

  /// The speed of the centre of its acoustic energy, relative to Wood's. A limiter flattens and so shifts the peak.
  static double speed_error(const Snapshot& end) {
    double energy = 0;
    double moment = 0;
    for (std::size_t j = 0; j < end.x.size(); ++j) {
      energy += square(end.at(j).p1 - rest.p1);
      moment += square(end.at(j).p1 - rest.p1) * end.x[j];
    }
    return abs((moment / energy - start) / way - 1);
  }

  /// The mean error in pressure, against the same pulse moved at Wood's speed.
  static double shape_error(const Snapshot& end) {
    double sum = 0;
    for (std::size_t j = 0; j < end.x.size(); ++j) sum += abs(end.at(j).p1 - rest.p1 - shape(end.x[j] - way));
    return sum / static_cast<double>(end.x.size());
  }
};

/// Relative L1 errors of the mixture's density, velocity and pressure.
std::array<double, 3> mixture_errors(const Snapshot& end, const Snapshot& exact) {
  const auto mixture = [](const Primitive& s) {
    const double a = s.alpha1;
    return std::array{a * s.rho1 + (1 - a) * s.rho2, a * s.u1 + (1 - a) * s.u2, a * s.p1 + (1 - a) * s.p2};
  };
  std::array<double, 3> errors{};
  for (std::size_t k = 0; k < 3; ++k) {
    double size = 0;
    for (std::size_t j = 0; j < end.x.size(); ++j) {
      errors[k] += abs(mixture(end.at(j))[k] - mixture(exact.at(j))[k]);
      size += abs(mixture(exact.at(j))[k]);
    }
    errors[k] /= size;
  }
  return errors;
}

/// The largest error in alpha1 over 1.5 m from the front, for free fall of incompressible water.
double faucet_error(const Snapshot& end) {
  const double front = 10 * end.time + 9.81 * square(end.time) / 2;
  double largest = 0;
  for (std::size_t j = 0; j < end.x.size(); ++j) {
    const double x = end.x[j];
    const double exact = x < front ? 1 - 8 / sqrt(100 + 2 * 9.81 * x) : 0.2;
    if (abs(x - front) > 1.5) largest = testing::larger(largest, abs(end.fields[0][j] - exact));
  }
  return largest;
}

void run_every_preset(std::size_t cells) {
  for (const std::string_view name : preset_names()) {
    if (name == "faucet" && cells > 800) continue;  // it has no limit on fine meshes, and stops as a crawl on 5,000
    if (!preset(name).bodies.empty()) continue;     // tests/bodies has those
    if (preset(name).dimensions() == 3) continue;   // and tests/space these
    for (const int order : {1, 2}) {
      DYNAMIC_SECTION(name << ", order " << order) { CHECK_NOTHROW(final_state(on_mesh(preset(name), cells, order))); }
    }
  }
}

}  // namespace

TEST_CASE("A run of a uniform state with mild rates is of second order in time") {
  Problem problem;
  problem.laws = scaled_fluids();
  const Primitive state = scaled_mixture;
  problem.initial = RiemannData{0.5, state, state};
  const Cell<double> cell = to_cell(state, problem.laws);
  problem.sources = unit_rates(cell, problem.laws);
  problem.axes[0].gravity = -0.3;
  problem.axes[0].falls_freely = true;
  set_ends(problem, Boundary::Kind::transmissive);
  const Cell<double> exact = ode_solution(cell, problem.laws, problem.sources, problem.end_time, 2000);
  const auto error = [&](std::size_t cells) {
    Primitive end = final_state(on_mesh(problem, cells, 2)).at(0);
    for (double* u : {&end.u1, &end.u2}) *u += 0.3 * problem.end_time;  // in the frame that falls with it
    return distance(to_cell(end, problem.laws), exact, problem.laws);
  };
  CHECK(error(20) < 1e-5);
  CHECK(std::log2(error(10) / error(20)) > 1.9);
}

TEST_CASE("Without mass transfer, q changes no field") {
  Problem problem = on_mesh(preset("dodecane"), 50, GENERATE(1, 2));
  problem.sources = {.velocity = 1e6, .pressure = instant, .temperature = 1e8};
  Problem without = problem;
  without.laws = {without_reference_energy(problem.laws.phase1), without_reference_energy(problem.laws.phase2)};
  CHECK(largest_difference(final_state(problem), final_state(without)) == 0);
}

TEST_CASE("Instant drag and pressure relaxation leave one velocity and one pressure after every step") {
  Problem problem =
      on_mesh(preset(GENERATE("water-air", "cavitation-air", "chs-1", "tabulated", "chss-1")), 60, GENERATE(1, 2));
  problem.sources = {.velocity = instant, .pressure = instant};
  Solver solver(problem);
  double slip = 0;
  double gap = 0;
  while (solver.step() > 0) {
    for (std::size_t j = 0; j < problem.numerics.cells; ++j) {
      const Primitive s = solver.at(j);
      slip = testing::larger(slip, abs(s.u1 - s.u2) / (abs(s.u1) + 1e-300));
      gap = testing::larger(gap, abs(s.p1 - s.p2) / s.p1);
    }
  }
  CAPTURE(problem.title, problem.numerics.order);
  CHECK(slip < 1e-14);
  CHECK(gap < 2e-6);  // water at 1 Pa has a rounding error of 1e-6
}

TEST_CASE("A small pulse's speed converges to Wood's", "[slow]") {
  const int order = GENERATE(1, 2);
  const Snapshot coarse = final_state(on_mesh(Pulse::problem(), 100, order));
  const Snapshot fine = final_state(on_mesh(Pulse::problem(), 400, order));
  CAPTURE(order);
  CHECK(Pulse::speed_error(fine) < Pulse::speed_error(coarse) / (order == 1 ? 1.5 : 4));
  CHECK(Pulse::speed_error(fine) < 2e-4);
  CHECK(Pulse::shape_error(fine) < Pulse::shape_error(coarse) / (order == 1 ? 1.5 : 14));
}

TEST_CASE("The water-air tube converges to the exact solution for two pure fluids", "[slow]") {
  const int order = GENERATE(1, 2);
  const Problem problem = preset("water-air");
  const auto errors = [&](std::size_t cells) {
    const Snapshot end = final_state(on_mesh(problem, cells, order));
    return std::pair(end, mixture_errors(end, find_exact(problem).solution->sample(end.x, end.time)));
  };
  const auto [coarse_end, coarse] = errors(200);
  const auto [end, fine] = errors(800);
  for (std::size_t k = 0; k < 3; ++k) {
    CAPTURE(order, k, coarse[k], fine[k]);
    CHECK(fine[k] < 0.55 * coarse[k]);
    CHECK(fine[k] < (order == 1 ? 0.05 : 0.01));
  }
  CHECK(abs(end.at(480).u2 / 482.610 - 1) < 2e-3);
}

TEST_CASE("A flow with very fast exchanges is the flow with instant ones", "[slow]") {
  const Problem limit = on_mesh(preset("cavitation-water-2"), 30, GENERATE(1, 2));
  Problem fast = limit;
  fast.sources = {.velocity = 1e20, .pressure = 1e12, .temperature = 1e24, .chemical = 1e10, .evaporation_only = true};
  CHECK(largest_difference(final_state(fast), final_state(limit)) < 1e-4);
}

TEST_CASE("Cavitating water boils at its saturation pressure") {
  const Snapshot end = final_state(on_mesh(preset("cavitation-water-2"), 100, 2));
  CHECK(abs(end.at(50).p2 / 0.5e5 - 1) < 0.05);  // the published plateau, about half a bar
}

TEST_CASE("The faucet follows free fall away from its front", "[slow]") {
  const int order = GENERATE(1, 2);
  const double error = faucet_error(final_state(on_mesh(preset("faucet"), order == 1 ? 200 : 100, order)));
  CAPTURE(order, error);
  CHECK(error < 1e-2);
}

TEST_CASE("With a finite pressure rate the faucet is sound where its limit is not", "[slow]") {
  Problem problem = on_mesh(preset("faucet"), 200, 2);
  REQUIRE(notices(problem).size() == 1);
  CHECK(notices(problem)[0].code == "not-hyperbolic");
  problem.sources.pressure = 1e-3;
  CHECK(notices(problem).empty());
  const Snapshot end = final_state(problem);
  CHECK(faucet_error(end) < 1e-2);
  CHECK(std::ranges::min(end.fields[0]) > 0.19);
}

TEST_CASE("Every preset runs to its end on 100 cells, at both orders", "[slow]") { run_every_preset(100); }

// Hidden, since it takes many minutes: test_physics "[fine]".
TEST_CASE("Every preset but the faucet runs to its end on 5,000 cells, at both orders", "[.][fine]") {
  run_every_preset(5000);
}

}  // namespace bnlab::test
