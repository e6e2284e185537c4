// Every preset in a plane, against values that no scheme has made. tests/validation has the slower ones.
#include <catch2/catch_test_macros.hpp>
#include <catch2/generators/catch_generators.hpp>
#include <map>

#include "plane/planes.hpp"
#include "study/convergence.hpp"
#include "study/exact.hpp"

namespace bnlab::testing {
namespace {

void vortex(Solver& solver) {
  solver.advance_to(2);
  CHECK(is_near(at(solver, 4, 4).p1, 1.5 - 0.375 * std::numbers::e, 0.1));
  const Snapshot exact = stated_solution(solver.problem(), 2);
  CHECK(plane_distance(solver.problem().laws, solver.snapshot(), [&](std::size_t j) { return exact.at(j); }) < 1e-3);
}

/// A radial run on 8,000 cells, by another program.
void explosion(Solver& solver) {
  solver.advance_to(0.15);
  CHECK(is_near(at(solver, 0.4, 0).p1, 1.4436, 0.01));
  CHECK(is_near(at(solver, 0, -0.4).p2, 1.5358, 0.01));
}

/// Far from the centre, each axis holds a Riemann problem.
void quadrants(Solver& solver) {
  solver.advance_to(0.15);
  const Problem tube = changed("rp-1", R"({ "phase1.eos.gamma": 1.67, "domain": [-0.5, 0.5], "initial.x0": 0 })");
  const Primitive exact = solve_exact(tube).at(0.05, 0.15);
  CHECK(is_near(at(solver, 0.05, 0.45).p1, exact.p1, 0.01));
  CHECK(is_near(at(solver, 0.45, 0.05).v2, exact.u2, 0.02));
}

/// The edge starts at 157 m/s, by the Riemann problem, and was measured at 170 m/s over its first 100 µs.
void shock_bubble(Solver& solver) {
  solver.advance_to(0.006 / 415 + 1e-4);
  CHECK(at(solver, 0.25 - 0.017 + 0.003, 0).alpha1 > 0.9);
  CHECK(at(solver, 0.25 - 0.017 - 0.003, 0).alpha1 < 0.1);
}

/// The jet has landed, at 3.69 µs, when no cell on the axis is mostly air.
void cavity_collapse(Solver& solver) {
  const auto air_on_axis = [&] { return std::ranges::max(solver.field(alpha_field).first(solver.x().size())); };
  solver.advance_to(3.3e-6);
  while (air_on_axis() > 0.5 && !solver.done()) solver.step();
  CHECK(is_near(solver.time(), 3.69e-6, 0.03));
}

/// Along the wall the shock runs on at 834.3 m/s.
void water_column(Solver& solver) {
  solver.advance_to(2e-5);
  const double front = 0.0285 + 834.3 * 2e-5;
  CHECK(is_near(at(solver, front - 0.002, 0.036).p1, 661890, 0.01));
  CHECK(is_near(at(solver, front + 0.002, 0.036).p1, 1.01e5, 0.01));
}

/// The rim starts at 311.5 m/s, and gains a tenth as the water spreads. The water that it pushes aside lifts the
/// surface.
void underwater_explosion(Solver& solver) {
  solver.advance_to(3e-5);
  const double rim = -at(solver, 0, -0.43).v2;
  CHECK((rim > 311.5 && rim < 1.15 * 311.5));
  solver.advance_to(solver.problem().end_time);
  CHECK(at(solver, 0, 0.3).alpha1 > 0.99);
  CHECK(at(solver, 0.9, 0.03).alpha1 < 0.5);
}

/// In potential flow a bubble rises at no more than sqrt(2 A g / (3 (1 + A) k)) = 0.115, from 0.05, and a spike falls
/// faster.
void rayleigh_taylor(Solver& solver) {
  solver.advance_to(solver.problem().end_time);
  CHECK(at(solver, 0.5, -0.4).alpha1 < 0.01);
  CHECK(at(solver, 0.1, 0.15).alpha1 > 0.99);
  CHECK(at(solver, 0, 0.05 + 0.115 * 4.6).alpha1 < 0.01);
  CHECK(std::ranges::max(solver.field(field_of(Kind::density, 2))) < 3);  // gravity does not drain a trace's heat
}

/// Martin and Moyce's front was at three widths after 0.1375 s. With no gate and no friction it runs a little ahead.
void dam_break(Solver& solver) {
  solver.advance_to(0.1375);
  CHECK(at(solver, 3 * 0.05715, 0).alpha1 < 0.5);
  CHECK(at(solver, 3.6 * 0.05715, 0).alpha1 > 0.5);
}

/// After each half period the surface is its own image.
void sloshing(Solver& solver) {
  for (const int halves : {1, 2, 3}) {
    solver.advance_to(0.591 * halves);
    const double height = 1.5 * mean_over(solver, [](const Primitive& state, Point at) {
                            return (1 - state.alpha1) * std::cos(std::numbers::pi * at.x);
                          });
    CHECK(is_near(height, halves == 2 ? 0.05 : -0.05, 0.04));
  }
}

const std::map<std::string_view, void (*)(Solver&)> checks{{"vortex", vortex},
                                                           {"explosion", explosion},
                                                           {"dam-break", dam_break},
                                                           {"sloshing", sloshing},
                                                           {"quadrants", quadrants},
                                                           {"shock-bubble", shock_bubble},
                                                           {"cavity-collapse", cavity_collapse},
                                                           {"water-column", water_column},
                                                           {"underwater-explosion", underwater_explosion},
                                                           {"rayleigh-taylor", rayleigh_taylor}};

}  // namespace

TEST_CASE("Every preset in a plane meets its known values, and ends with no warning", "[slow]") {
  for (const std::string_view name : preset_names()) {
    if (preset(name).dimensions() != 2 || !preset(name).bodies.empty()) continue;  // tests/validation has the bodies
    CAPTURE(name);
    REQUIRE(checks.contains(name));
    Solver solver(preset(name), {"", 2});
    checks.at(name)(solver);
    solver.advance_to(solver.problem().end_time);
    for (const Warning& warning : solver.warnings()) FAIL_CHECK(warning.issue.message);
  }
}

}  // namespace bnlab::testing
