// Smooth problems, and ways to compare the results of runs.
#pragma once

#include <algorithm>
#include <numbers>

#include "problem/presets.hpp"
#include "support/ends.hpp"
#include "support/extremes.hpp"

namespace bnlab::testing {

/// Whether the phase that a field belongs to fills more than a thousandth of the cell.
inline bool is_present(const Primitive& state, std::size_t field) {
  return std::isnan(state.alpha1) || is_present(state_fields[field], state.alpha1, least_presence);
}

/// The largest relative L1 difference of any field, over the cells where its phase is present.
inline double distance(const Snapshot& a, const Snapshot& b) {
  double largest = 0;
  for (std::size_t field = 0; field < field_count; ++field) {
    double difference = 0;
    double size = 0;
    for (std::size_t j = 0; j < a.x.size(); ++j) {
      if (!is_present(a.at(j), field)) continue;
      difference += abs(a.fields[field][j] - b.fields[field][j]);
      size += abs(a.fields[field][j]);
    }
    if (difference != 0) largest = larger(largest, difference / size);
  }
  return largest;
}

inline Snapshot mirrored(Snapshot snapshot) {
  for (std::size_t field = 0; field < field_count; ++field) {
    std::reverse(snapshot.fields[field].begin(), snapshot.fields[field].end());
    if (state_fields[field].kind != Kind::velocity) continue;
    for (double& u : snapshot.fields[field]) u = -u;
  }
  return snapshot;
}

/// How far each total has moved, relative to the sum of its absolute values.
struct ConservationError {
  double mass1, mass2, momentum, energy;

  [[nodiscard]] double largest() const { return larger(larger(mass1, mass2), larger(momentum, energy)); }
};

inline ConservationError conservation_error(const std::vector<Cell<double>>& start,
                                            const std::vector<Cell<double>>& end) {
  const auto error = [&](double Conserved<double>::* part, double weight1, double weight2) {
    long double change = 0;
    long double size = 0;
    for (std::size_t j = 0; j < start.size(); ++j) {
      for (const auto& [cell, sign] : {std::pair{start[j], -1}, std::pair{end[j], 1}}) {
        change += sign * (static_cast<long double>(weight1 * cell.phase1.*part) + weight2 * cell.phase2.*part);
        size += 0.5 * (weight1 * abs(cell.phase1.*part) + weight2 * abs(cell.phase2.*part));
      }
    }
    return static_cast<double>(std::abs(change) / size);
  };
  using C = Conserved<double>;
  return {error(&C::mass, 1, 0), error(&C::mass, 0, 1), error(&C::momentum, 1, 1), error(&C::energy, 1, 1)};
}

/// The larger |u| + c of the two phases.
inline double fastest_sound(const Primitive& state, const Laws& laws) {
  const auto [one, two] = to_state(state, laws);
  return max(abs(one.u) + one.c, abs(two.u) + two.c);
}

inline Snapshot result_of(const Problem& problem, const Execution& execution = {}) {
  Solver solver(problem, execution);
  solver.advance_to(problem.end_time);
  return solver.snapshot();
}

/// Every primitive variable is L + (R - L)(1 + sin 2 pi waves x) / 2 on a periodic [0, 1], sampled at the centres.
inline Problem sine_problem(const Primitive& low, const Primitive& high, double waves, std::size_t cells, int order) {
  Problem problem;
  problem.laws = {ideal_gas(1.4), ideal_gas(1.4)};
  problem.numerics.cells = cells;
  problem.numerics.order = order;
  set_ends(problem, Boundary::Kind::periodic);
  Profile profile;
  for (std::size_t j = 0; j < cells; ++j) {
    const double x = problem.mesh().centre(j);
    const double share = 0.5 * (1 + std::sin(2 * std::numbers::pi * waves * x));
    Primitive state{};
    for (std::size_t field = 0; field < field_count; ++field) state[field] = std::lerp(low[field], high[field], share);
    profile.x.push_back(x);
    profile.states.push_back(state);
  }
  problem.initial = std::move(profile);
  return problem;
}

/// The benchmark's workload: Test 1's two states, blended so that every face is a full two-phase problem.
inline Problem dense_problem(std::size_t cells, int order) {
  const auto data = std::get<RiemannData>(preset("chs-1").initial);
  return sine_problem(data.left, data.right, 3, cells, order);
}

}  // namespace bnlab::testing
