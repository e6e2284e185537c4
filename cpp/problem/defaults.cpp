#include "problem/defaults.hpp"

#include <algorithm>

#include "problem/read_states.hpp"

namespace bnlab {
namespace {

bool is_nearly_pure(double alpha1) { return alpha1 <= 1e-5 || alpha1 >= 1 - 1e-5; }

bool admits_no_mixture(const End& end) {
  if (end.kind == Boundary::Kind::reservoir) return is_nearly_pure(end.reservoir.alpha1);
  return is_nearly_pure(end.fixed[alpha_field].value_or(0));
}

bool meet_at_a_surface(const Problem& problem) {
  if (!problem.materials[0] || !problem.materials[1]) return false;
  for (std::size_t side = 0; side < problem.side_count(); ++side) {
    if (!std::ranges::all_of(problem.side(side), admits_no_mixture)) return false;
  }
  return std::ranges::all_of(states_of(problem.initial), is_nearly_pure, &Primitive::alpha1);
}

/// With the sound speed of the initial state that has most of the spheres. It is no number if that state is faulty.
double time_to_cross_a_sphere(const Problem& problem) {
  const std::vector<Primitive> states = states_of(problem.initial);
  if (states.empty()) return 0;
  const Spheres& spheres = problem.sources.spheres;
  const bool are_first = spheres.dispersed == 1;
  const State<double> state =
      to_state(std::ranges::max(states, {}, [&](const Primitive& own) { return are_first ? own.alpha1 : -own.alpha1; }),
               problem.laws);
  return spheres.diameter / (are_first ? state.phase1.c : state.phase2.c);
}

}  // namespace

Sources implied_sources(const Problem& problem) {
  Sources sources = default_sources;
  if (meet_at_a_surface(problem)) sources.velocity = sources.pressure = instant;
  if (problem.sources.spheres.diameter > 0 && !problem.one_fluid) {
    sources.pressure = 1;
    sources.traces = Traces::free;  // or a few spheres would be tied to their carrier, and not slip
    sources.pressure_time = time_to_cross_a_sphere(problem);
  }
  return sources;
}

bool implies_sharpening(const Problem& problem) {
  return problem.sources.velocity == instant && problem.sources.pressure == instant && meet_at_a_surface(problem);
}

}  // namespace bnlab
