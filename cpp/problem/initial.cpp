#include "problem/initial.hpp"

#include <algorithm>

#include "model/presence.hpp"
#include "problem/read_states.hpp"

namespace bnlab {
namespace {

std::size_t count_below(const std::vector<double>& sorted, double x) {
  return static_cast<std::size_t>(std::lower_bound(sorted.begin(), sorted.end(), x) - sorted.begin());
}

Primitive state_at(const RiemannData& data, double x, double tolerance) {
  return x - tolerance <= data.x0 ? data.left : data.right;
}

Primitive state_at(const Regions& regions, double x, double tolerance) {
  return regions.states[count_below(regions.until, x - tolerance)];
}

Primitive state_at(const Formulas& regions, double x, double tolerance) {
  return regions.formulas[count_below(regions.until, x - tolerance)].at({.x = x}, regions.laws);
}

Primitive state_at(const Profile& profile, double x, double tolerance) {
  const std::size_t after = count_below(profile.x, x - tolerance);
  if (after == 0) return profile.states.front();
  if (after == profile.x.size()) return profile.states.back();
  const double share = std::min(1.0, (x - profile.x[after - 1]) / (profile.x[after] - profile.x[after - 1]));
  Primitive state{};
  for (std::size_t field = 0; field < field_count; ++field) {
    state[field] = std::lerp(profile.states[after - 1][field], profile.states[after][field], share);
  }
  return state;
}

/// Each phase at rest in half of a cell, at the lowest pressure at which it is stated.
State<double> reference_state(const std::vector<Primitive>& states, const Laws& laws) {
  State<double> reference{};
  const auto preference = [](const PhaseState<double>& phase) {
    return std::tuple(!(phase.c > 0), phase.alpha == 0, phase.p);
  };
  for (bool is_first = true; const Primitive& given : states) {
    const State<double> state = to_state(given, laws);
    for_each_phase([&](std::size_t k) {
      if (is_first || preference(phase_of(state, k)) < preference(phase_of(reference, k)))
        phase_of(reference, k) = phase_of(state, k);
    });
    is_first = false;
  }
  for_each_phase([&](std::size_t k) {
    PhaseState<double>& phase = phase_of(reference, k);
    if (!(phase.c > 0)) phase = plausible_state(laws[k], phase.p, not_a_number, phase_of(reference, 1 - k).rho);
    phase.alpha = 0.5;
    phase.u = 0;
  });
  return reference;
}

}  // namespace

std::vector<Primitive> stated_states(const Problem& problem) {
  std::vector<Primitive> states = states_of(problem.initial);
  for (std::size_t side = 0; side < problem.side_count(); ++side) {
    for (const End& end : problem.side(side)) {
      if (end.kind == Boundary::Kind::reservoir) states.push_back(end.reservoir);
    }
  }
  return states;
}

Presence presence_of(const Problem& problem, const Laws& laws) {
  const std::vector<Primitive> states = stated_states(problem);
  double least = 1;  // of the stated fractions above 0
  const auto count = [&](double alpha1) {
    if (alpha1 > 0 && alpha1 < 1) least = min(least, min(alpha1, 1 - alpha1));
  };
  for (const Primitive& state : states) count(state.alpha1);
  for (std::size_t side = 0; side < problem.side_count(); ++side) {
    for (const End& end : problem.side(side)) count(end.fixed[alpha_field].value_or(0));
  }
  return presence_of(reference_state(states, laws), least, laws, problem.sources);
}

Primitive initial_state(const Initial& initial, double x, double tolerance) {
  return std::visit([&](const auto& data) { return state_at(data, x, tolerance); }, initial);
}

}  // namespace bnlab
