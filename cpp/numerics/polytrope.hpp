// Near a state, any law is close to a stiffened gas whose modulus K = rho c^2 grows as dK = gamma dp. That gives the
// state after a wave, or after a change of section, in closed form.
#pragma once

#include "model/state.hpp"

namespace bnlab {

/// The state after a shock that raises the pressure by `rise`. To third order in that, it is also the state on the
/// isentrope, for a rise of either sign. A fall stops at 0.9 of what the fluid can bear.
template <class Real>
PhaseState<Real> compressed(PhaseState<Real> state, const Real& rise, double gamma) {
  const Real modulus = modulus_of(state);
  const Real bearable = max(rise, (-0.9 / gamma) * modulus);
  const Real denser = modulus + (0.5 * (gamma + 1)) * bearable;
  const auto [per_denser, per_looser] = reciprocals<Real>(denser, denser - bearable);
  const Real shrinkage = bearable * per_denser;  // of the volume
  const Real p = state.p + bearable;
  state.e = state.e + 0.5 * (state.p + p) * (state.tau * shrinkage);
  state.p = p;
  state.rho = state.rho + state.rho * (bearable * per_looser);
  state.tau = state.tau * (1 - shrinkage);
  state.c = select(rise == 0, state.c, sqrt((modulus + gamma * bearable) * state.tau));
  return state;
}

/// What carries sound: one phase, or both at one velocity and one pressure.
template <class Real>
struct Medium {
  Real rho, per_c2, gamma;
};

template <class Real>
Medium<Real> medium_of(const PhaseState<Real>& phase, double gamma) {
  return {phase.rho, 1 / square(phase.c), gamma};
}

/// The compliances alpha / K add up, which gives Wood's sound speed.
template <class Real>
Medium<Real> medium_of(const State<Real>& state, const std::array<double, 2>& gamma) {
  const auto& [one, two] = state;
  const auto [soft1, soft2] = reciprocals(modulus_of(one), modulus_of(two));
  const Real compliance = one.alpha * soft1 + two.alpha * soft2;
  const Real bend = (gamma[0] + 1) * one.alpha * square(soft1) + (gamma[1] + 1) * two.alpha * square(soft2);
  const Real rho = one.alpha * one.rho + two.alpha * two.rho;
  return {rho, rho * compliance, bend / square(compliance) - 1};
}

}  // namespace bnlab
