// Degenerate and unusual solutions, other laws, and the problems that have none.
#include <catch2/catch_test_macros.hpp>
#include <catch2/matchers/catch_matchers_floating_point.hpp>
#include <catch2/matchers/catch_matchers_string.hpp>

#include "helpers.hpp"
#include "riemann/exact/verify.hpp"
#include "study/wave_list.hpp"
#include "support/ends.hpp"

using namespace bnlab;
using Catch::Matchers::ContainsSubstring;
using Catch::Matchers::WithinAbs;
using Catch::Matchers::WithinRel;

namespace {

constexpr Primitive rest{0.4, 1, 0, 1, 2, 0, 1};
constexpr Primitive thin{0.7, 0.5, 0, 0.4, 1, 0, 0.6};

std::string reason_against(const Problem& problem) {
  const ExactOutcome outcome = find_exact(problem);
  CHECK_FALSE(outcome.solution);
  return outcome.reason;
}

/// The two masses and the total momentum, then their fluxes.
std::array<double, 6> conserved_and_flux(const Primitive& s) {
  const double m1 = s.alpha1 * s.rho1;
  const double m2 = (1 - s.alpha1) * s.rho2;
  const double thrust = m1 * s.u1 * s.u1 + s.alpha1 * s.p1 + m2 * s.u2 * s.u2 + (1 - s.alpha1) * s.p2;
  return {m1, m2, m1 * s.u1 + m2 * s.u2, m1 * s.u1, m2 * s.u2, thrust};
}

/// What the sampled solution holds at t = 1 must be what it started with, plus what came in. Each stretch between two
/// wave edges is smooth, so the midpoint rule on it is of second order.
void check_conservation(const Problem& problem) {
  const ExactSolution solution = solve_exact(problem);
  std::vector<double> edges{-20, 20};
  for (const ListedWave& wave : list_waves(solution.waves).waves) edges.insert(edges.end(), {wave.left, wave.right});
  std::ranges::sort(edges);
  constexpr int points = 300;
  std::array<double, 3> held{};
  for (std::size_t i = 1; i < edges.size(); ++i) {
    const double dx = (edges[i] - edges[i - 1]) / points;
    for (int j = 0; j < points; ++j) {
      const auto values = conserved_and_flux(solution.at(edges[i - 1] + (j + 0.5) * dx, 1));
      for (std::size_t k = 0; k < 3; ++k) held[k] += dx * values[k];
    }
  }
  const auto& data = std::get<RiemannData>(problem.initial);
  const auto left = conserved_and_flux(data.left);
  const auto right = conserved_and_flux(data.right);
  for (std::size_t k = 0; k < 3; ++k) {
    CHECK_THAT(held[k], WithinAbs(20 * (left[k] + right[k]) + left[3 + k] - right[3 + k], 3e-5));
  }
}

}  // namespace

TEST_CASE("Equal states have no waves") {
  const ExactSolution solution = solve_exact(tube(rest, rest));
  CHECK(list_waves(solution.waves).waves.empty());
  CHECK(solution.at(0.3, 1) == rest);
  CHECK(solution.exit_time == infinity);
}

TEST_CASE("At time 0 the solution is the data, and a point on a jump takes the left state") {
  const ExactSolution solution = solve_exact(tube(rest, thin));
  CHECK(solution.at(0, 0) == rest);
  CHECK(solution.at(1e-9, 0) == thin);
  CHECK(solve_exact(tube(rest, {0.7, 3, 0, 1, 4, 0, 1})).at(0, 1) == rest);
}

TEST_CASE("Mirrored data give the mirrored solution") {
  for (const Problem& problem : {tube(rest, thin), tube({0.5, 1, 3, 1, 100, 0, 10}, {0.4, 5, 0.8, 6, 100, 0, 10}),
                                 tube({0, 1, 0, 1, 2, 0, 1}, thin), tube({1, 1, 0, 1, 2, 0, 1}, thin)}) {
    const auto& data = std::get<RiemannData>(problem.initial);
    const ExactSolution solution = solve_exact(problem);
    const ExactSolution mirror = solve_exact(tube(mirrored(data.right), mirrored(data.left)));
    for (int j = -100; j < 100; ++j) {
      const double x = 0.04 * (j + 0.5);
      const Primitive expected = mirrored(solution.at(x, 1));
      for (std::size_t f = 0; f < field_count; ++f) CHECK_THAT(mirror.at(-x, 1)[f], WithinAbs(expected[f], 1e-11));
    }
  }
}

TEST_CASE("The sampled solution conserves mass and momentum, under each law and in each pattern") {
  for (const auto& [law, problem] : one_problem_per_law()) {
    CAPTURE(law);
    check_conservation(problem);
  }
  check_conservation(tube({0.5, 1, 3, 1, 100, 0, 10}, {0.4, 1, 5, 0.2, 100, 0, 10}));  // supersonic
  for (const Primitive& right :
       {Primitive{0.2, 0.3, 0.5, 0.2, 1, 0, 2}, {0.6, 0.2, 1, 0.1, 1, 0, 2}, {0.8, 0.7, 0, 0.4, 1, 0, 4}}) {
    const Problem resonant = tube({0.4, 2, 0.8, 2, 1, 0, 2}, right, {Ideal(), stiffened_gas(3, 10)});
    CHECK(solve_exact(resonant).waves.regime == exact::Regime::resonant);
    check_conservation(resonant);
  }
  check_conservation(tube({0, 1, 0, 1, 2, 0, 1}, thin));
  check_conservation(tube({1, 1, 0, 1, 2, 0, 1}, thin));
  for (const Law& law : {Law(Ideal()), Law(Nasg{.gamma = 1.4, .b = 0.2}), Law(Jwl{.omega = 0.6})}) {  // vacuum
    check_conservation(tube({0.4, 1, -9, 1, 1, 0, 1}, {0.4, 1, 9, 1, 1, 0, 2}, {law, Ideal()}));
  }
}

TEST_CASE("A vacuum opens between the escape speeds where alpha does not jump") {
  const ExactSolution solution = solve_exact(tube({0.4, 1, -4, 0.4, 1, 0, 1}, {0.4, 1, 4, 0.4, 1, 0, 1}));
  const WaveList list = list_waves(solution.waves);
  REQUIRE(list.waves.size() == 2);
  CHECK_THAT(list.waves[0].right, WithinRel(-4 + 5 * std::sqrt(0.56), 1e-12));
  CHECK(solution.at(0.1, 1) == Primitive{0.4, 0, 0.1 - solution.rounding, 0, 1, 0, 1});
}

TEST_CASE("A table of an ideal gas has the ideal gas's solution") {
  const ExactSolution closed = solve_exact(tube(rest, thin));
  const ExactSolution table = solve_exact(tube(rest, thin, {tabulated_air(), tabulated_air()}));
  for (int j = -50; j < 50; ++j) {
    for (std::size_t f = 0; f < field_count; ++f)
      CHECK_THAT(table.at(0.04 * j, 1)[f], WithinAbs(closed.at(0.04 * j, 1)[f], 1e-9));
  }
}

TEST_CASE("Where there is no solution, the reason is given") {
  CHECK_THAT(reason_against(tube({0.4, 1, 0, 1, 1, -9, 1}, {0.6, 1, 0, 1, 1, 9, 1})),
             ContainsSubstring("vacuum opens in phase 2"));
  CHECK_THAT(reason_against(tube({0.4, 1, -9, 1, 1, 0, 1}, {0.6, 1, 9, 1, 1, 0, 1})),
             ContainsSubstring("vacuum opens in phase 1"));
  for (const double u : {-3.0, 4.0}) {
    for (const double alpha : {0.4, 0.5}) {
      const Problem beyond = tube({0.4, 1, 0, 1, 1, u, 1}, {alpha, 1, 0, 1, 1, -u, 1}, {Ideal(), tabulated_air()});
      CHECK_THAT(reason_against(beyond), ContainsSubstring("phase 2 leaves the range of its law"));
    }
  }
  CHECK_THROWS_AS(solve_exact(tube({0.4, 1, 0, 1, 1, -9, 1}, {0.6, 1, 0, 1, 1, 9, 1})), ComputationError);
}

TEST_CASE("A law that is not convex along a wave is named") {
  // The stiffness has a hump at rho = 1, past which rho c falls as the density rises.
  const auto humped = [](double rho, double e) { return 0.1 * rho * e + 1 + 0.5 * std::tanh(4 * (rho - 1)); };
  const Laws laws{Ideal(), tabulated(humped, {0.2, 3}, {0.2, 9}, 57)};
  const auto at = [&](double alpha, double rho) { return Primitive{alpha, 1, 0, 1, rho, 0, humped(rho, 3)}; };
  CHECK_THAT(reason_against(tube(at(0.5, 1.6), at(0.5, 0.6), laws)), ContainsSubstring("phase 2 is not convex"));
  CHECK_THAT(reason_against(tube(at(0.4, 1.6), at(0.5, 0.6), laws)), ContainsSubstring("phase 2 is not convex"));
  CHECK(find_exact(tube(at(0.5, 0.8), at(0.5, 0.6), laws)).solution);
}

TEST_CASE("The verification rejects a solution that has been tampered with") {
  const ExactSolution good = solve_exact(tube(rest, thin));
  CHECK(exact::largest_defect(good.waves, good.laws) < 1e-13);
  const auto rejects = [&](auto tamper) {
    exact::Solution bad = good.waves;
    tamper(bad);
    return exact::largest_defect(bad, good.laws) > exact::defect_tolerance;
  };
  CHECK(rejects([](exact::Solution& s) { s.phase1.states[1].u += 1e-4; }));
  CHECK(rejects([](exact::Solution& s) { s.phase1.waves[3].left += 1e-4; }));
  CHECK(rejects([](exact::Solution& s) { s.plus2.p += 1e-4; }));
  CHECK(rejects([](exact::Solution& s) { s.plus1.rho = not_a_number; }));
  CHECK(rejects([](exact::Solution& s) { s.phase1.waves[0].right = s.u2 + 0.1; }));
}

TEST_CASE("Sources, further jumps and ends that act rule an exact solution out") {
  Problem problem = tube(rest, thin);
  SECTION("sources") {
    problem.sources.velocity = 1;
    CHECK_THAT(reason_against(problem), ContainsSubstring("source terms"));
  }
  SECTION("but not drag between two pure fluids") {
    problem = tube({1e-8, 1, 0, 1, 2, 0, 1}, {1, 0.5, 0, 0.4, 1, 0, 0.4});
    problem.sources.velocity = instant;
    CHECK(has_notice(solve_exact(problem).notices, "two-fluid-limit"));
  }
  SECTION("unless a trace would swell: water pulled apart cavitates") {
    const auto pulled = [](double u) {
      Problem water = tube({1e-6, 1.2, -u, 1e5, 1000, -u, 1e5}, {1e-6, 1.2, u, 1e5, 1000, u, 1e5},
                           {Ideal(), stiffened_gas(4.4, 6e8)});
      water.sources.velocity = water.sources.pressure = instant;
      return water;
    };
    CHECK_THAT(reason_against(pulled(10)), ContainsSubstring("trace of phase 1 swells"));
    CHECK(find_exact(pulled(0.03)).solution);  // rho c u is half a bar.
  }
  SECTION("regions") {
    problem.initial = Regions{{-0.5, 0.25}, {rest, rest, thin}};
    CHECK(solve_exact(problem).x0 == 0.25);
    problem.initial = Regions{{-0.5, 0.25}, {thin, rest, thin}};
    CHECK_THAT(reason_against(problem), ContainsSubstring("not a Riemann problem"));
  }
  SECTION("periodic ends") {
    set_ends(problem, {.kind = Boundary::Kind::periodic}, {.kind = Boundary::Kind::periodic});
    CHECK_THAT(reason_against(problem), ContainsSubstring("periodic end sends in waves"));
  }
  SECTION("a wall, once the rarefaction's head has reached it") {
    left_end(problem).kind = Boundary::Kind::wall;
    CHECK_THAT(solve_exact(problem).valid_until, WithinRel(1 / std::sqrt(1.4), 1e-12));
    problem.end_time = 0.9;
    CHECK_THAT(reason_against(problem), ContainsSubstring("meets the left wall at t = 0.845154"));
  }
  SECTION("a transmissive end only earns a notice") {
    const ExactSolution solution = solve_exact(problem);
    CHECK_FALSE(has_notice(solution.notices_at(0.15), "wave-left-domain"));
    CHECK(has_notice(solution.notices_at(0.9), "wave-left-domain"));
  }
}
