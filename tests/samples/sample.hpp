// What the random problems share. They are in SI units, and state only the physics, as a user would.
//
// CI takes a share of each sample. With BNLAB_WHOLE_SAMPLES set, each has 200 problems.
#pragma once

#include <catch2/catch_test_macros.hpp>
#include <cstdlib>
#include <iomanip>
#include <sstream>

#include "plane/planes.hpp"
#include "solver/diagnostics.hpp"
#include "support/draw.hpp"

namespace bnlab::testing {

inline std::uint64_t sample_size(std::uint64_t quick) {
  return std::getenv("BNLAB_WHOLE_SAMPLES") != nullptr ? 200 : quick;  // NOLINT(concurrency-mt-unsafe)
}

/// Words and numbers in a row, for a formula.
inline std::string text(const auto&... parts) {
  std::ostringstream out;
  ((out << std::setprecision(17)) << ... << parts);
  return out.str();
}

struct Fluid {
  const char* material;
  double rho, c;  ///< At the sample's pressure and temperature.
};

/// Two fluids at one pressure and one temperature.
struct Fluids {
  Fluid light, heavy;
  double p;
  bool is_light_first;
  bool is_relaxed;  ///< To one velocity and one pressure at once. A gas beside a liquid always is.

  explicit Fluids(Draw& draw) : light{}, heavy{}, p(draw.decades(4.7, 6.3)), is_light_first(draw.chance(0.75)) {
    const double temperature = draw.between(280, 420);
    const auto gas = [&](const char* material, double gamma, double r) {
      return Fluid{material, p / (r * temperature), sqrt(gamma * r * temperature)};
    };
    const Fluid air = gas("air", 1.4, 287);
    const Fluid helium = gas("helium", 5. / 3, 2077);
    const Fluid water{"water", 1000, 1626};
    std::tie(light, heavy) = draw.one_of(
        std::array{std::pair(air, water), std::pair(air, water), std::pair(helium, water),
                   std::pair(gas("steam", 1.43, 447), Fluid{"liquid-water", 1000, 1533}), std::pair(helium, air)});
    is_relaxed = draw.chance(0.5) || has_liquid();
  }

  [[nodiscard]] bool has_liquid() const { return heavy.rho == 1000; }
  [[nodiscard]] double fastest_sound() const { return max(light.c, heavy.c); }
  [[nodiscard]] double density(double share) const { return std::lerp(heavy.rho, light.rho, share); }

  /// With this share of the light fluid.
  [[nodiscard]] Json state(double share, const Json& pressure, const Json& u = 0) const {
    Json fields = Json().set("alpha1", is_light_first ? share : 1 - share).set("u", u).set("p", pressure);
    return fields.set(is_light_first ? "rho1" : "rho2", light.rho).set(is_light_first ? "rho2" : "rho1", heavy.rho);
  }

  [[nodiscard]] Json file(const Json& domain, const Json& cells, bool sharpen) const {
    Json file = Json().set("format", 2).set("domain", domain).set("endTime", 1000);
    file.set(is_light_first ? "phase1" : "phase2", Json().set("material", light.material));
    file.set(is_light_first ? "phase2" : "phase1", Json().set("material", heavy.material));
    const Json rate = is_relaxed ? Json("instant") : Json(0);
    file.set("sources", Json().set("velocity", rate).set("pressure", rate));
    return file.set("numerics", Json().set("cells", cells).set("sharpen", sharpen));
  }
};

/// A length near 1 mm to 10 m, in a power of two, so that the centres of mirrored cells are exact opposites.
inline double draw_length(Draw& draw) { return std::exp2(std::round(draw.between(-10, 3))); }

/// Steps per time, by the sound of the phases that fill at least a thousandth of a cell.
inline double pace_of_sound(const Solver& solver) {
  const Problem& problem = solver.problem();
  double most = 0;
  for (std::size_t j = 0; j < problem.numerics.all_cells(); ++j) {
    const Primitive cell = solver.at(j);
    const State<double> state = to_state(cell, problem.laws);
    for (std::size_t k = 0; k < 2; ++k) {
      double pace = 0;
      for (std::size_t a = 0; a < problem.dimensions(); ++a)
        pace += (abs(cell[velocity_slot(k, a)]) + phase_of(state, k).c) / problem.mesh(a).dx();
      if (phase_of(state, k).alpha >= 1e-3) most = larger(most, pace);
    }
  }
  return most / problem.numerics.cfl;
}

/// Requires that at least 99 % of a sample end within this many steps, having kept their masses and their energy, and
/// 90 % within 1.5 times the steps that sound needs.
inline void require_most_to_finish(std::uint64_t size, std::int64_t most_steps, const auto& file_of) {
  std::uint64_t stopped = 0;
  std::uint64_t slow = 0;
  for (std::uint64_t seed = 0; seed < size; ++seed) {
    const std::string file = file_of(seed).dump();
    CAPTURE(seed, file);
    Solver solver(read_problem(file));
    std::string reason = "It takes too many steps.";
    double needed = 1;
    try {
      while (!solver.done() && solver.steps() < most_steps) {
        const double pace = pace_of_sound(solver);
        const double before = solver.time();
        solver.step(10);
        needed += pace * (solver.time() - before);
      }
    } catch (const Stop& stop) {
      reason = stop.what();
    }
    stopped += solver.done() ? 0 : 1;
    const auto& [drift, minima, outside, rounded_off] = Diagnostics::guarantees(solver);
    CHECK(larger(abs(rounded_off[0]), abs(rounded_off[1])) < 1e-8);
    slow += static_cast<double>(solver.steps()) > 1.5 * needed ? 1 : 0;
    CHECK(larger(larger(abs(drift.mass1), abs(drift.mass2)), abs(drift.energy.value_or(1))) < 1e-9);
    if (!solver.done()) WARN(reason << " " << file);
  }
  CHECK(100 * stopped <= size);
  CHECK(10 * slow <= size);
}

inline double total_pressure(const Primitive& state) {
  return std::lerp(state.p2 + 0.5 * state.rho2 * (square(state.u2) + square(state.v2)),
                   state.p1 + 0.5 * state.rho1 * (square(state.u1) + square(state.v1)), state.alpha1);
}

inline double speed_after_rest(const Json& file, std::int64_t steps = 2000) {
  Solver solver(read_problem(file.dump()));
  solver.step(steps);
  return greatest_speed(solver);
}

/// The most that the energy of sound reaches, over its first value.
inline double gain_of_sound(const Json& file, double p0, int looks) {
  Solver solver(read_problem(file.dump()));
  const double first = sound_energy(solver, p0);
  double most = 0;
  for (int look = 0; look < looks; ++look) {
    solver.step(look < 20 ? 1 : 10);
    most = larger(most, sound_energy(solver, p0));
  }
  return most / first;
}

}  // namespace bnlab::testing
