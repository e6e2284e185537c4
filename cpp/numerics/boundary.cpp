#include "numerics/boundary.hpp"

#include "model/sources.hpp"
#include "numerics/limiters.hpp"
#include "numerics/reservoir.hpp"

namespace bnlab {
namespace {

/// A velocity with no pressure beside it holds on the end itself, as at a valve or a piston: the state outside is the
/// mirror image about it. Unless it points inward, nothing enters, and the other fields have no say.
Primitive with_fixed_fields(const Boundary& end, const Primitive& inside, double outward, const Laws& laws) {
  const auto given = [&](Kind kind, std::size_t k) { return end.fixed[field_of(kind, static_cast<int>(k) + 1)]; };
  const auto is_held = [&](std::size_t k) {
    return end.velocity(k) && !given(is_barotropic(laws[k]) ? Kind::density : Kind::pressure, k) &&
           !given(Kind::pressure, k);
  };
  const auto is_shut = [&](std::size_t k) { return is_held(k) && outward * *end.velocity(k) >= 0; };
  Primitive state = inside;
  for (std::size_t slot = 0; slot < slot_count; ++slot) state[slot] = end.fixed[slot].value_or(inside[slot]);
  state = with_densities(state, end.by_temperature, laws);
  if (is_shut(1)) state.alpha1 = inside.alpha1;  // which travels with phase 2
  for (std::size_t k = 0; k < 2; ++k) {
    const std::size_t u = field_of(Kind::velocity, static_cast<int>(k) + 1);
    const std::size_t rho = field_of(Kind::density, static_cast<int>(k) + 1);
    if (is_held(k)) state[u] = 2 * state[u] - inside[u];
    if (is_shut(k)) state[rho] = inside[rho];
  }
  return state;
}

/// What the fluid gains along the axis in the weak wave that brings it to the pressure `outside`. With that velocity
/// too, the pressure holds on the end itself, and not half a cell beyond it. A strong wave, or a fast flow, is left to
/// the solver.
double speed_of_relief(const State<double>& inside, const Primitive& outside, double outward) {
  const auto& [one, two] = inside;
  const double drop = one.alpha * (one.p - outside.p1) + two.alpha * (two.p - outside.p2);
  const double strain = drop * (one.alpha / modulus_of(one) + two.alpha / modulus_of(two));
  const double impedance = one.alpha * one.rho * one.c + two.alpha * two.rho * two.c;
  const double mach = (one.alpha * one.rho * abs(one.u) + two.alpha * two.rho * abs(two.u)) / impedance;
  return outward * fade(20 * strain) * fade(5 * mach) * drop / impedance;
}

/// An end that fixes a trace's density and copies its pressure makes it as hot as the flow inside may, so it is tied.
State<double> tied(const State<double>& state, const Laws& laws) {
  const Cell<double> cell{conserved(state.phase1), conserved(state.phase2)};
  const Cell<double> end = with_tied_traces(cell, laws);
  return same_bits(cell, end) ? state : to_state(end, laws);
}

}  // namespace

FullState beyond(const Boundary& end, const FullState& inside, double outward, const Laws& laws, const Sources& sources,
                 const Presence& presence) {
  FullState outside = inside;
  auto& [one, two] = outside.state;
  if (end.kind == Boundary::Kind::wall) {
    one.u = -one.u;
    two.u = -two.u;
  }
  if (end.kind != Boundary::Kind::fixed && end.kind != Boundary::Kind::reservoir) return outside;

  // A phase that comes in takes what the end leaves open from the last cell, even if that has none of it.
  const double alpha1 =
      end.kind == Boundary::Kind::fixed ? end.fixed[alpha_field].value_or(one.alpha) : end.reservoir.alpha1;
  if (absent_phase(inside.state) && alpha1 != one.alpha) outside = with_both_phases(outside, laws, presence, 0);
  const Primitive own = to_primitive(outside);
  Primitive state = end.kind == Boundary::Kind::fixed ? with_fixed_fields(end, own, outward, laws)
                                                      : mouth_of_reservoir(end.reservoir, own, -outward, laws);
  if (!end.velocity(0) && !end.velocity(1)) {
    const double gain = speed_of_relief(inside.state, state, outward);
    state.u1 += gain;
    state.u2 += gain;
  }
  // What is copied keeps its bits, so that a shut end is a wall.
  const double alpha2 = state.alpha1 == own.alpha1 ? two.alpha : 1 - state.alpha1;
  const auto phase = [&](const Law& law, PhaseState<double> old, double alpha, double rho, double u, double p) {
    if (alpha != 0 && (rho != old.rho || p != old.p)) return state_of(law, alpha, rho, u, p);
    old.alpha = alpha;
    old.u = u;
    return old;
  };
  const bool is_copy = state.alpha1 == own.alpha1 && state.rho1 == own.rho1 && state.p1 == own.p1 &&
                       state.rho2 == own.rho2 && state.p2 == own.p2;
  outside = {{phase(laws.phase1, one, state.alpha1, state.rho1, state.u1, state.p1),
              phase(laws.phase2, two, alpha2, state.rho2, state.u2, state.p2)},
             {{{state.v1, state.w1}, {state.v2, state.w2}}}};
  if (const std::optional<std::size_t> absent = absent_phase(outside.state)) return without_phase(outside, *absent);
  if (sources.ties_traces() && !is_copy && admissible(outside.state)) outside.state = tied(outside.state, laws);
  return outside;
}

}  // namespace bnlab
