// Godunov's and the HLLC flux, face by face.
#include <catch2/catch_test_macros.hpp>
#include <catch2/matchers/catch_matchers_floating_point.hpp>

#include "helpers.hpp"
#include "outward.hpp"
#include "riemann/exact/solve.hpp"
#include "riemann/godunov.hpp"
#include "riemann/hllc.hpp"

using namespace bnlab;
using Catch::Matchers::WithinAbs;

namespace {

using Components = std::array<double, 3>;

Components parts(const Conserved<double>& q) { return {q.mass, q.momentum, q.energy}; }

/// To `tolerance` of the size that each flux can have between these states.
void check_flux(const Components& found, const Components& expected, const PhaseState<double>& left,
                const PhaseState<double>& right, double tolerance) {
  const double speed = left.c + right.c + std::abs(left.u) + std::abs(right.u);
  double scale = std::max(left.alpha, right.alpha) * (left.rho + right.rho) * speed;
  for (std::size_t k = 0; k < 3; ++k) {
    CHECK_THAT(found[k], WithinAbs(expected[k], tolerance * scale));
    scale *= speed;
  }
}

/// Euler's HLLC flux as in Toro's book (10.37 to 10.39), with the wave speeds of (10.59) iterated to their fixed point.
Components euler_hllc(const PhaseState<double>& l, const PhaseState<double>& r, const outward::Gas& gas) {
  double p = std::max(l.p, r.p);
  double s_left = 0;
  double s_right = 0;
  double s_star = 0;
  const auto q = [&](const PhaseState<double>& k) {
    return p <= k.p ? 1 : std::sqrt(1 + (gas.gamma + 1) / (2 * gas.gamma) * ((p + gas.p_inf) / (k.p + gas.p_inf) - 1));
  };
  for (int round = 0; round < 200; ++round) {
    s_left = l.u - l.c * q(l);
    s_right = r.u + r.c * q(r);
    s_star = (r.p - l.p + l.rho * l.u * (s_left - l.u) - r.rho * r.u * (s_right - r.u)) /
             (l.rho * (s_left - l.u) - r.rho * (s_right - r.u));
    p = 0.5 * (p + l.p + l.rho * (s_left - l.u) * (s_star - l.u));
  }
  const PhaseState<double>& k = s_star >= 0 ? l : r;
  const double s = s_star >= 0 ? s_left : s_right;
  Components flux = parts(physical_flux(k));
  if (s * s_star > 0) return flux;
  const Components before = parts(conserved(k));
  const double mass = k.alpha * k.rho * (s - k.u) / (s - s_star);
  const Components star{mass, mass * s_star,
                        mass * (k.e + 0.5 * k.u * k.u + (s_star - k.u) * (s_star + k.p / (k.rho * (s - k.u))))};
  for (std::size_t i = 0; i < 3; ++i) flux[i] += s * (star[i] - before[i]);
  return flux;
}

State<double> state_of(const outward::Case& built, std::size_t side, const std::array<outward::Gas, 4>& gases,
                       double drift) {
  const outward::Gas& one = gases[side];
  const outward::Gas& two = gases[2 + side];
  const double alpha = side == 0 ? built.alpha_left : built.alpha_right;
  return to_state(Primitive{alpha, one.rho, one.u + drift, one.p, two.rho, two.u + drift, two.p}, built.laws());
}

}  // namespace

TEST_CASE("Godunov's flux is that of the constructed solution at x/t = 0") {
  // With the contact at a crawl, the face lies in the state beside it, which the construction knows.
  outward::Builder builder(4);
  for (int i = 0; i < 2000; ++i) {
    const outward::Case built = builder.next(false);
    const double crawl = (i % 2 == 0 ? 1e-13 : -1e-13) * built.beside[0].c();
    const double drift = crawl - built.beside[2].u;
    const State<double> left = state_of(built, 0, built.data, drift);
    const State<double> right = state_of(built, 1, built.data, drift);
    if (exact::solve(left, right, built.laws()).found.size() > 1) continue;
    const FaceFlux<double> flux = godunov_flux(left, right, {built.laws()});
    CAPTURE(i);
    REQUIRE(flux.solved);
    const State<double> minus = state_of(built, 0, built.beside, drift);
    const State<double> plus = state_of(built, 1, built.beside, drift);
    check_flux(parts(flux.minus.phase1), parts(physical_flux(minus.phase1)), minus.phase1, plus.phase1, 1e-7);
    check_flux(parts(flux.plus.phase1), parts(physical_flux(plus.phase1)), minus.phase1, plus.phase1, 1e-7);
    check_flux(parts(flux.minus.phase2), parts(physical_flux(minus.phase2)), minus.phase2, plus.phase2, 1e-6);
    check_flux(parts(flux.plus.phase2), parts(physical_flux(plus.phase2)), minus.phase2, plus.phase2, 1e-6);
  }
}

TEST_CASE("Godunov's fluxes give each cell the mean of the exact solution, wherever the face lies in the fan") {
  for (int i = -12; i <= 12; ++i) {
    const double u = 0.11 * i;
    const Primitive l{0.2, 1, u + 0.1, 1, 1, u, 1};
    const Primitive r{0.7, 0.5, u, 0.7, 0.4, u, 0.3};
    const ExactSolution solution = solve_exact(tube(l, r));
    const State<double> left = to_state(l, {});
    const State<double> right = to_state(r, {});
    const FaceFlux<double> flux = godunov_flux(left, right, {});
    // The right cell, of width 4, gains `plus` and loses the flux of its own state.
    constexpr int points = 40000;
    Components held{};
    double alpha = 0;
    for (int j = 0; j < points; ++j) {
      const Conserved<double> here = to_cell(solution.at(4 * (j + 0.5) / points, 1), {}).phase1;
      for (std::size_t k = 0; k < 3; ++k) held[k] += 4 * parts(here)[k] / points;
      alpha += 4 * here.alpha / points;
    }
    CAPTURE(u);
    CHECK_THAT(alpha, WithinAbs(4 * 0.7 + flux.plus.phase1.alpha, 1e-4));
    for (std::size_t k = 0; k < 3; ++k) {
      const double gain = parts(flux.plus.phase1)[k] - parts(physical_flux(right.phase1))[k];
      CHECK_THAT(held[k], WithinAbs(4 * parts(conserved(right.phase1))[k] + gain, 2e-4));
    }
  }
}

TEST_CASE("With constant alpha the HLLC flux is Euler's HLLC flux") {
  outward::Builder builder(5);
  for (int i = 0; i < 2000; ++i) {
    outward::Case built = builder.next(i % 4 == 0);
    built.alpha_right = built.alpha_left;
    const State<double> left = built.state(0);
    const State<double> right = built.state(1);
    const FaceFlux<double> flux = hllc_flux(left, right, {built.laws()});
    CAPTURE(i);
    REQUIRE(flux.solved);
    CHECK(parts(flux.minus.phase1) == parts(flux.plus.phase1));
    check_flux(parts(flux.minus.phase1), euler_hllc(left.phase1, right.phase1, built.data[0]), left.phase1,
               right.phase1, 1e-11);
    check_flux(parts(flux.minus.phase2), euler_hllc(left.phase2, right.phase2, built.data[2]), left.phase2,
               right.phase2, 1e-11);
  }
}

TEST_CASE("HLLC is exact for a lone alpha contact, at any speed") {
  outward::Builder builder(6);
  int unsolved = 0;
  constexpr int count = 2000;
  for (int i = 0; i < count; ++i) {
    const outward::Case built = builder.next(false);
    const State<double> left = state_of(built, 0, built.beside, 0);
    const State<double> right = state_of(built, 1, built.beside, 0);
    const FaceFlux<double> found = hllc_flux(left, right, {built.laws()});
    const FaceFlux<double> expected = godunov_flux(left, right, {built.laws()});
    unsolved += found.solved ? 0 : 1;
    if (!found.solved) continue;
    CAPTURE(i);
    check_flux(parts(found.minus.phase1), parts(expected.minus.phase1), left.phase1, right.phase1, 1e-7);
    check_flux(parts(found.plus.phase1), parts(expected.plus.phase1), left.phase1, right.phase1, 1e-7);
    check_flux(parts(found.minus.phase2), parts(expected.minus.phase2), left.phase2, right.phase2, 1e-6);
    check_flux(parts(found.plus.phase2), parts(expected.plus.phase2), left.phase2, right.phase2, 1e-6);
  }
  CHECK(unsolved < count / 10);  // Near Mach 1, with fractions that differ by up to 1e6, Newton's method can stray.
}

TEST_CASE("At a choked face Godunov's flux is that of the sonic point, and HLLC's is left unsolved") {
  const State<double> left = to_state(Primitive{0.1, 10, 0, 100, 1e12, 0, 1000}, {});
  const State<double> right = to_state(Primitive{0.9, 0.1, 0, 0.1, 1e12, 0, 1000}, {});
  const FaceFlux<double> flux = godunov_flux(left, right, {});
  REQUIRE(flux.solved);
  // In a fan from rest the sonic point has c = 5/6 c0, and rho goes as c^5.
  const double sonic = 0.1 * 10 * std::sqrt(14.0) * std::pow(5.0 / 6, 6);
  CHECK_THAT(parts(flux.minus.phase1)[0], WithinAbs(sonic, 1e-4));
  CHECK_FALSE(hllc_flux(left, right, {}).solved);
}
