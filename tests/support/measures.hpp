// Figures of a run's present state.
#pragma once

#include <catch2/catch_message.hpp>

#include "solver/solver.hpp"
#include "solver/stepper.hpp"
#include "support/extremes.hpp"

namespace bnlab::testing {

inline bool is_near(double value, double expected, double share) {
  UNSCOPED_INFO(value << " against " << expected);
  return abs(value / expected - 1) < share;
}

inline Primitive at(const Solver& solver, double x, double y) { return solver.at(solver.problem().containing(x, y)); }

/// The greatest `value(state, centre)` of any cell.
inline double most_over(const Solver& solver, const auto& value) {
  double most = -infinity;
  for (std::size_t j = 0; j < solver.problem().cell_count(); ++j)
    most = larger(most, value(solver.at(j), solver.problem().centre(j)));
  return most;
}

/// Its mean, by the cells' volumes.
inline double mean_over(const Solver& solver, const auto& value) {
  const Grid& grid = solver.stepper().domain().grid;
  double sum = 0;
  double volume = 0;
  for (std::size_t j = 0; j < solver.problem().cell_count(); ++j) {
    const double own = grid.volume(static_cast<Index>(j) % grid.width(), static_cast<Index>(j) / grid.width());
    sum += own * value(solver.at(j), solver.problem().centre(j));
    volume += own;
  }
  return sum / volume;
}

/// Of any phase that is more than a trace.
inline double greatest_speed(const Solver& solver) {
  return most_over(solver, [](const Primitive& state, Point) {
    return larger(state.alpha1 < least_presence ? 0 : std::hypot(state.u1, state.v1, state.w1),
                  state.alpha1 > 1 - least_presence ? 0 : std::hypot(state.u2, state.v2, state.w2));
  });
}

/// The mean of rho u^2 / 2 + (p - p0)^2 / (2 rho c^2), about rest at the pressure p0.
inline double sound_energy(const Solver& solver, double p0) {
  return mean_over(solver, [&](const Primitive& state, Point) {
    const auto energy = [&](const PhaseState<double>& phase, double v) {
      return 0.5 * phase.alpha * (phase.rho * (square(phase.u) + square(v)) + square(phase.p - p0) / modulus_of(phase));
    };
    const auto [one, two] = to_state(state, solver.problem().laws);
    return energy(one, std::hypot(state.v1, state.w1)) + energy(two, std::hypot(state.v2, state.w2));
  });
}

}  // namespace bnlab::testing
