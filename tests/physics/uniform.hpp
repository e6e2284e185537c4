// One cell under its sources, measured with the laws' own functions, and the paper's equations as they are printed.
#pragma once

#include <array>
#include <cmath>

#include "model/sources.hpp"
#include "problem/materials.hpp"

namespace bnlab::test {

inline Totals totals(const Cell<double>& cell) {
  const auto& [one, two] = cell;
  return {one.mass, two.mass, one.momentum + two.momentum, one.energy + two.energy};
}

inline std::optional<std::string> fault_in(const Cell<double>& cell, const Laws& laws) {
  return state_fault(to_state(cell, laws), laws);
}

inline Laws pair_of(std::string_view first, std::string_view second) {
  return {material(first).law, material(second).law};
}

/// A vapour and a liquid with figures of order one, and a state of them that is out of equilibrium in every way.
inline Laws scaled_fluids() { return {Nasg{1.4, 0, 0, 1, 6, -4.5}, Nasg{3, 30, 0.02, 1, -0.3, 0}}; }
inline constexpr Primitive scaled_mixture{0.4, 1, 0.5, 2, 4, -0.2, 1};

/// Of a law of the Noble-Abel family.
inline double nasg_density(const Law& law, double p, double temperature) {
  const Nasg& eos = *as_nasg(law);
  return 1 / (eos.b + (eos.gamma - 1) * eos.cv * temperature / (p + eos.p_inf));
}

/// A phase's state with its temperature, entropy and mu = g/T.
struct Measured : PhaseState<double> {
  double t, s, mu;

  Measured(const Law& law, const PhaseState<double>& state)
      : PhaseState<double>(state), t(temperature(law, rho, e)), s(entropy(law, rho, e)), mu((e + p * tau) / t - s) {}
};

inline std::array<Measured, 2> measure(const Cell<double>& cell, const Laws& laws) {
  const State<double> state = to_state(cell, laws);
  return {Measured(laws.phase1, state.phase1), Measured(laws.phase2, state.phase2)};
}

/// cell + h * rate.
inline Cell<double> advanced(const Cell<double>& cell, double h, const Cell<double>& rate) {
  const auto add = [h](const Conserved<double>& x, const Conserved<double>& y) -> Conserved<double> {
    return {x.alpha + h * y.alpha, x.mass + h * y.mass, x.momentum + h * y.momentum, x.energy + h * y.energy};
  };
  return {add(cell.phase1, rate.phase1), add(cell.phase2, rate.phase2)};
}

/// The right-hand sides in the paper's conclusion, for finite rates.
inline Cell<double> printed_rates(const Cell<double>& cell, const Laws& laws, const Sources& sources) {
  const auto [one, two] = measure(cell, laws);
  const double phi = sources.pressure * (one.p - two.p);
  const double drag = sources.velocity * (two.u - one.u);
  const double heat = sources.temperature > 0 ? sources.temperature * (two.t - one.t) : 0;
  double gamma = sources.chemical > 0 ? sources.chemical * (two.mu - one.mu) : 0;
  if (sources.evaporation_only && gamma < 0) gamma = 0;
  const double u = (one.u + two.u) / 2;
  const double force = drag + u * gamma;
  const double power = heat + u * drag + one.u * two.u / 2 * gamma - one.p * phi;
  return {{phi, gamma, force, power}, {-phi, -gamma, -force, -power}};
}

/// The classical Runge-Kutta method.
inline Cell<double> ode_solution(Cell<double> cell, const Laws& laws, const Sources& sources, double time, int steps) {
  const double h = time / steps;
  for (int step = 0; step < steps; ++step) {
    const Cell<double> k1 = printed_rates(cell, laws, sources);
    const Cell<double> k2 = printed_rates(advanced(cell, h / 2, k1), laws, sources);
    const Cell<double> k3 = printed_rates(advanced(cell, h / 2, k2), laws, sources);
    const Cell<double> k4 = printed_rates(advanced(cell, h, k3), laws, sources);
    cell = advanced(advanced(advanced(advanced(cell, h / 6, k1), h / 3, k2), h / 3, k3), h / 6, k4);
  }
  return cell;
}

inline constexpr std::array exchanges{&Sources::velocity, &Sources::pressure, &Sources::temperature,
                                      &Sources::chemical};

/// The rates at which each exchange, alone and in this state, has a relaxation time of 1.
inline Sources unit_rates(const Cell<double>& cell, const Laws& laws) {
  const auto gaps = [&](const Cell<double>& at) {
    const auto [one, two] = measure(at, laws);
    return std::array{one.u - two.u, one.p - two.p, one.t - two.t, one.mu - two.mu};
  };
  const auto [one, two] = measure(cell, laws);
  const double m1 = cell.phase1.mass;
  const double m2 = cell.phase2.mass;
  Sources rates{.velocity = m1 * m2 / (m1 + m2),
                .pressure = 1 / (one.rho * one.c * one.c / one.alpha + two.rho * two.c * two.c / two.alpha)};
  if (!has_temperature(laws.phase1) || !has_temperature(laws.phase2)) return rates;
  rates.temperature = 1 / (1 / (m1 * as_nasg(laws.phase1)->cv) + 1 / (m2 * as_nasg(laws.phase2)->cv));
  const double dm = 1e-6 * rates.velocity;
  const auto added = [&](double m, double u) -> Conserved<double> { return {0, m, m * u, m * u * u / 2}; };
  rates.chemical = dm / (gaps(advanced(cell, dm, {added(1, one.u), added(-1, two.u)}))[3] - gaps(cell)[3]);
  return rates;
}

/// The sum of the relative differences of the fractions, densities and sound speeds, and of the velocities over c.
/// Between them these fix the state.
inline double distance(const Cell<double>& a, const Cell<double>& b, const Laws& laws) {
  const auto of = [](const PhaseState<double>& x, const PhaseState<double>& y) {
    const double sum = abs(log(x.alpha / y.alpha)) + abs(log(x.rho / y.rho)) + abs(log(x.c / y.c));
    return sum + abs(x.u - y.u) / max(x.c, y.c);
  };
  const State<double> x = to_state(a, laws);
  const State<double> y = to_state(b, laws);
  return of(x.phase1, y.phase1) + of(x.phase2, y.phase2);
}

inline Cell<double> after(const Cell<double>& cell, const Laws& laws, const Sources& sources, double dt = 1) {
  return apply_sources(cell, laws, sources, dt);
}

}  // namespace bnlab::test
