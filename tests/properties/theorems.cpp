// The paper's theorems, on seeded harsh data, for both relaxation schemes, at both orders where they apply.
#include <catch2/catch_test_macros.hpp>
#include <catch2/generators/catch_generators.hpp>

#include "properties/harsh.hpp"
#include "riemann/relaxation.hpp"
#include "riemann/sided.hpp"
#include "solver/diagnostics.hpp"
#include "support/extremes.hpp"

using namespace bnlab;
using namespace bnlab::testing;

namespace {

constexpr std::uint64_t seeds = 300;

/// Runs `check` on each harsh problem. The sided scheme may not stop. The paper's may, for a collapsed time step and
/// on 2 % of them at most.
template <class Check>
void for_harsh_problems(int order, Check check) {
  const Scheme scheme = GENERATE(Scheme::relaxation, Scheme::sided);
  std::uint64_t collapsed = 0;
  for (std::uint64_t seed = 0; seed < seeds; ++seed) {
    CAPTURE(scheme, order, seed);
    try {
      check(harsh_problem(seed, order, scheme));
    } catch (const ComputationError& error) {
      const std::string message = error.what();
      CAPTURE(message);
      REQUIRE(message.find("so the time step") != std::string::npos);
      CHECK(scheme != Scheme::sided);
      ++collapsed;
    }
  }
  CHECK(collapsed <= seeds / 50);
}

bool is_positive(const Primitive& state, const Laws& laws) {
  return state.alpha1 > 0 && state.alpha1 < 1 && state.rho1 > 0 && state.rho2 > 0 &&
         energy(laws.phase1, state.rho1, state.p1) > 0 && energy(laws.phase2, state.rho2, state.p2) > 0;
}

/// One phase's mass and entropy per volume, and its entropy per mass, by the textbook formula for a stiffened gas.
struct PhaseEntropy {
  double mass, s, noise;

  PhaseEntropy(const Conserved<double>& cell, const Law& law) : mass(cell.mass) {
    const Nasg& gas = *as_nasg(law);
    const double rho = cell.mass / cell.alpha;
    const double thermal = (cell.energy - 0.5 * square(cell.momentum) / cell.mass) / cell.alpha - gas.p_inf;
    s = log(thermal) - gas.gamma * log(rho);
    noise = mass * (abs(s) + abs(cell.energy) / (cell.alpha * thermal));
  }
};

/// The least of (m s)' - m s + dt/dx (flux of m s) over the cells, in units of the largest term's rounding scale.
double least_entropy_production(const std::vector<Cell<double>>& before, const std::vector<Cell<double>>& after,
                                double dt, const Problem& problem, Conserved<double> Cell<double>::* phase,
                                const Law& law) {
  const FluxSettings settings{problem.laws, Whitham::fan};
  const double ratio = dt / problem.mesh().dx();
  const std::size_t last = before.size() - 1;
  const auto face_flux = problem.numerics.scheme == Scheme::sided ? sided_flux<double> : relaxation_flux<double>;
  const auto entropy_flux = [&](std::size_t left, std::size_t right) {
    const Cell<double> flux =
        face_flux(to_state(before[left], problem.laws), to_state(before[right], problem.laws), settings).minus;
    const double mass = (flux.*phase).mass;
    return mass * PhaseEntropy(before[mass > 0 ? left : right].*phase, law).s;
  };
  double least = infinity;
  double scale = 0;
  double inflow = entropy_flux(0, 0);
  for (std::size_t j = 0; j <= last; ++j) {
    const PhaseEntropy old(before[j].*phase, law);
    const PhaseEntropy now(after[j].*phase, law);
    const double outflow = entropy_flux(j, std::min(j + 1, last));
    least = smaller(least, now.mass * now.s - old.mass * old.s + ratio * (outflow - inflow));
    scale = larger(scale, old.noise);
    inflow = outflow;
  }
  return least / scale;
}

}  // namespace

TEST_CASE("fractions, densities and internal energies stay positive in every step") {
  const int order = GENERATE(1, 2);
  std::int64_t first_order_faces = 0;
  for_harsh_problems(order, [&](const Problem& problem) {
    Solver solver(problem);
    bool positive = true;
    while (positive && solver.step() == 1) {
      for (std::size_t j = 0; j < problem.numerics.cells; ++j) positive &= is_positive(solver.at(j), problem.laws);
    }
    CHECK(positive);
    first_order_faces += solver.progress().first_order_faces;
  });
  CHECK((first_order_faces > 0) == (order == 2));  // these data do need the return to first order, and it is counted
}

TEST_CASE("the sided scheme takes at most twice the steps that the fastest |u| + c needs") {
  for (std::uint64_t seed = 0; seed < seeds; ++seed) {
    Problem problem = harsh_problem(seed, 1, Scheme::sided);
    // Beyond an open end the first state stays, and its waves count too.
    if (left_end(problem).kind == Boundary::Kind::open) set_ends(problem, Boundary::Kind::transmissive);
    double needed = 0;
    Solver solver(problem);
    while (!solver.done()) {
      double speed = 0;
      for (std::size_t j = 0; j < problem.numerics.cells; ++j)
        speed = larger(speed, fastest_sound(solver.at(j), problem.laws));
      const double before = solver.time();
      solver.step();
      needed += (solver.time() - before) * speed / (problem.numerics.cfl * problem.mesh().dx());
    }
    CAPTURE(seed);
    CHECK(static_cast<double>(solver.steps()) <= 2 * needed);
  }
}

TEST_CASE("each mass, the total momentum and the total energy are conserved to rounding") {
  for_harsh_problems(GENERATE(1, 2), [](Problem problem) {
    set_ends(problem, Boundary::Kind::periodic);
    Solver solver(problem);
    const auto start = cells_of(solver);
    solver.step(200);
    CHECK(conservation_error(start, cells_of(solver)).largest() < 1e-13);
  });
}

TEST_CASE("the drift that a run reports is rounding, net of what crosses the ends") {
  for_harsh_problems(GENERATE(1, 2), [](const Problem& problem) {
    Solver solver(problem);
    solver.step(200);
    const Drift drift = Diagnostics::guarantees(solver).drift;
    CHECK(abs(drift.mass1) + abs(drift.mass2) + abs(drift.momentum) + abs(drift.energy.value_or(1)) < 1e-12);
  });
}

TEST_CASE("with Whitham's condition over the fan, no cell destroys entropy of either phase") {
  for_harsh_problems(1, [](Problem problem) {
    problem.numerics.whitham = Whitham::fan;
    set_ends(problem, Boundary::Kind::transmissive);
    Solver solver(problem);
    double least = 0;
    while (solver.steps() < 12 && !solver.done()) {
      const auto before = cells_of(solver);
      const double start = solver.time();
      solver.step();
      const auto after = cells_of(solver);
      const double dt = solver.time() - start;
      least = smaller(least,
                      least_entropy_production(before, after, dt, problem, &Cell<double>::phase1, problem.laws.phase1));
      least = smaller(least,
                      least_entropy_production(before, after, dt, problem, &Cell<double>::phase2, problem.laws.phase2));
    }
    CHECK(least > -1e-11);

    const EntropyProduction shown = Diagnostics::entropy_production(solver);
    REQUIRE(shown.reason.empty());
    CHECK(*std::min_element(shown.phase1.begin(), shown.phase1.end()) >= -shown.round_off[0]);
    CHECK(*std::min_element(shown.phase2.begin(), shown.phase2.end()) >= -shown.round_off[1]);
  });
}

TEST_CASE("mirrored data give the mirrored result") {
  for_harsh_problems(GENERATE(1, 2), [](const Problem& problem) {
    const auto& data = std::get<RiemannData>(problem.initial);
    Problem image = problem;
    image.initial = RiemannData{0, mirrored(data.right), mirrored(data.left)};
    const double asymmetry = distance(result_of(problem), mirrored(result_of(image)));
    CHECK(asymmetry < 1e-12);
  });
}

TEST_CASE("uniform velocity and pressure stay uniform across a jump of alpha") {
  for_harsh_problems(GENERATE(1, 2), [](const Problem& harsh) {
    auto [x0, left, right] = std::get<RiemannData>(harsh.initial);
    const double u = left.u1;
    const double p = left.p1;
    left.u2 = right.u1 = right.u2 = u;
    left.p2 = right.p1 = right.p2 = p;
    Problem problem = riemann_problem(harsh.laws, left, right, harsh.numerics.order);
    problem.numerics = harsh.numerics;
    const Snapshot result = result_of(problem);
    double error = 0;
    for (std::size_t j = 0; j < result.x.size(); ++j) {
      for (const std::size_t field : {2U, 3U, 5U, 6U}) {
        if (!is_present(result.at(j), field)) continue;
        error = larger(error, abs(result.fields[field][j] / (field % 3 == 0 ? p : u) - 1));
      }
    }
    // A pressure is known to the rounding of the kinetic energy, which at a ratio of a million may be 1e9 times as
    // large.
    CHECK(error < 1e-7 + (harsh.numerics.scheme == Scheme::sided
                              ? 1e-15 * max(max(left.rho1, right.rho1), max(left.rho2, right.rho2)) * u * u / p
                              : 0));
  });
}

TEST_CASE("with constant alpha, equal time steps and subsonic slip, the phases do not feel each other") {
  const int order = GENERATE(1, 2);
  const Scheme scheme = GENERATE(Scheme::relaxation, Scheme::sided);
  for (std::uint64_t seed = 0; seed < 100; ++seed) {
    Draw draw(seed);
    const double alpha = draw.fraction();
    const auto mild = [&] {
      const auto near_one = [&] { return draw.between(0.8, 1.2); };
      return Primitive{alpha,     near_one(), draw.between(-0.1, 0.1), near_one(), near_one(), draw.between(-0.1, 0.1),
                       near_one()};
    };
    const auto run = [&](const Primitive& left, const Primitive& right) {
      Problem problem = riemann_problem({ideal_gas(1.4), stiffened_gas(3, 1)}, left, right, order);
      problem.numerics.scheme = scheme;
      Solver solver(problem);
      for (int step = 1; step <= 30; ++step) solver.advance_to(step * 0.002);
      REQUIRE(solver.steps() == 30);
      return solver.snapshot();
    };
    const auto spliced = [](const Primitive& one, const Primitive& two) {
      return Primitive{one.alpha1, one.rho1, one.u1, one.p1, two.rho2, two.u2, two.p2};
    };
    const std::array states{mild(), mild(), mild(), mild()};
    // A run with phase 1 of one problem and phase 2 of another is those two runs side by side.
    Snapshot expected = run(states[0], states[1]);
    const Snapshot other = run(states[2], states[3]);
    std::copy(other.fields.begin() + 4, other.fields.end(), expected.fields.begin() + 4);
    CAPTURE(order, seed);
    CHECK(distance(expected, run(spliced(states[0], states[2]), spliced(states[1], states[3]))) < 1e-11);
  }
}
