// A duct is taken as a row of straight pieces, one a cell, with a change of section at each face. A state is taken to
// the face's area as in a steady flow, so such a flow has no jump there, and keeps to Bernoulli's equation over any
// area and any step. docs/ducts.md has the method.
#pragma once

#include "numerics/polytrope.hpp"

namespace bnlab {

/// The share of a change of section that is treated as a steady flow: all of it up to Mach 0.7, and none
/// from Mach 1 on. Near the sound speed a steady flow would change without bound, and a supersonic one meets a wall
/// with a shock, or leaves it as a jet. That change goes as 1/(1 - M^2), so the share must vanish faster than 1 - M^2:
/// a boiling flow passes Wood's speed beyond its throat, and would ripple there.
template <class Real>
Real balanced_share(const Real& u, const Medium<Real>& medium) {
  return square(clamped<Real>(2 * (1 - u * u * medium.per_c2), 0, 1));
}

/// Both phases as one. By Wood's speed, a liquid that has just begun to cavitate chokes in any `change` of section. Its
/// own cell would then open as much again, and hold the cavity there against any pressure. So where that change exceeds
/// the gas's fraction, and would strain the gas by more than a tenth, the liquid counts alone.
template <class Real>
Medium<Real> medium_in_duct(const State<Real>& state, const std::array<double, 2>& gamma, const Real& change) {
  const auto& [one, two] = state;
  Medium<Real> mixture = medium_of(state, gamma);
  const Mask<Real> is_first = one.rho > two.rho;
  const Real gas = select(is_first, two.alpha, one.alpha);
  const Real squeeze = mixture.rho * square(two.u) * change;
  const Mask<Real> is_alone =
      gas < min(change, Real(0.2)) && 10 * squeeze > select(is_first, modulus_of(two), modulus_of(one));
  if (!any(is_alone)) return mixture;
  return {mixture.rho, select(is_alone, 1 / square(select(is_first, one.c, two.c)), mixture.per_c2),
          select(is_alone, select(is_first, Real(gamma[0]), Real(gamma[1])), mixture.gamma)};
}

template <class Real>
struct SteadyFlow {
  Real u, rise;  ///< The new velocity, and the rise of pressure.
  Real gain;     ///< The ratio of the two areas, as far as the `balanced_share` goes.
};

/// A steady flow at the speed u into a section `ratio` times as narrow. With x = (w^2 - u^2) / (2 c^2) at the new speed
/// w, the density changes by the factor f = (1 - gamma x / 2) / (1 - (gamma - 2) x / 2), to third order. Newton's
/// method finds the w that keeps the mass flow. A flow that cannot pass reaches its sound speed.
template <class Real>
SteadyFlow<Real> steady_flow(const Real& u, const Medium<Real>& medium, const Real& ratio) {
  const auto& [rho, per_c2, gamma] = medium;
  const Real gain = 1 + balanced_share(u, medium) * (ratio - 1);
  if (all(gain == 1)) return {u, 0, gain};
  const Real speed = abs(u);
  const Real flow = gain * speed;
  // The sound speed that the flow would reach has the square (2 + (gamma - 1) M^2) c^2 / (gamma + 1).
  const Real sonic = 2 + (gamma - 1) * (u * u * per_c2);
  const Real per_sonic = (gamma + 1) * per_c2;
  Real w = flow;
  Mask<Real> done = everywhere<Real>(false);
  for (int round = 0; round < 8 && !all(done); ++round) {
    const Real x = 0.5 * (w - speed) * (w + speed) * per_c2;
    const Real below = 1 - 0.5 * (gamma - 2) * x;
    const Real above = below - x;
    Real next = w + (flow * below - above * w) * below / max(above * below - w * w * per_c2, 0.05 * below * below);
    const Mask<Real> chokes = square(max(w, next)) * per_sonic > sonic;
    if (any(chokes)) next = select(chokes, min(max(w, next), max(speed, sqrt(sonic / per_sonic))), next);
    const Mask<Real> is_close = chokes || abs(next - w) <= 3e-3 * w;  // and the error is the square of that
    w = select(done, w, next);
    done = done || is_close;
  }
  const Real work = 0.5 * (w - speed) * (w + speed);
  const Real f = 1 - work * per_c2 / (1 - 0.5 * (gamma - 2) * (work * per_c2));
  return {select(u < 0, -w, w), -0.5 * (1 + f) * rho * work, gain};
}

/// One phase of that flow. In a liquid that is close to cavitation the rise may be many times the pressure of the gas,
/// whose flux would then empty its cell. So no phase takes more than half of what it can bear.
template <class Real>
PhaseState<Real> at_face_area(const PhaseState<Real>& phase, const SteadyFlow<Real>& flow, double gamma) {
  const Real most = (0.5 / gamma) * modulus_of(phase);
  PhaseState<Real> face = compressed(phase, clamped<Real>(flow.rise, -most, most), gamma);
  face.u = flow.u;
  return face;
}

template <class Real>
Real total_enthalpy(const PhaseState<Real>& phase) {
  return phase.e + phase.p * phase.tau + 0.5 * square(phase.u);
}

/// Where the phases flow as one mixture, drag speeds the heavy one up, at the cost of the light one. Their total
/// enthalpies change by `boosts`. This is the power that phase 1 gets from phase 2 on the way to a face.
template <class Real>
Real work_of_drag(const Cell<Real>& flux, const State<Real>& face, const std::array<Real, 2>& boosts) {
  const Real mass1 = face.phase1.alpha * face.phase1.rho;
  const Real mass2 = face.phase2.alpha * face.phase2.rho;
  return (flux.phase1.mass * boosts[0] * mass2 - flux.phase2.mass * boosts[1] * mass1) / (mass1 + mass2);
}

/// Sound in a duct is sound in layers, with the variables p and A u and the impedance rho c / A. A solver that takes
/// both states at the face's area gives a wider side too high an impedance, which is unstable. This is one phase on one
/// side, as such a layer.
template <class Real>
struct AcousticLayer {
  Real alpha, u, p;
  Real c, impedance;
  Real gain;  ///< At least 1.
};

/// What to add to the velocity of each phase on each side, before the change of area, so that the solver's answer to
/// weak sound is that of the layers. The kicks vanish in a steady flow, and fade as the face chokes.
template <class Real>
std::array<std::array<Real, 2>, 2> impedance_kicks(const std::array<AcousticLayer<Real>, 2>& left,
                                                   const std::array<AcousticLayer<Real>, 2>& right) {
  // Phase 1 has one pressure, pi = middle + opening s, and keeps its volume through the alpha contact, of speed s.
  const Real give_left = left[0].alpha * left[0].gain / left[0].impedance;
  const Real give_right = right[0].alpha * right[0].gain / right[0].impedance;
  const Real per_give = 1 / (give_left + give_right);
  const Real jump =
      select(left[0].alpha + right[0].alpha < 1, right[0].alpha - left[0].alpha, left[1].alpha - right[1].alpha);
  const Real middle = 0.5 * (left[0].p + right[0].p) + ((left[0].alpha * left[0].u - right[0].alpha * right[0].u) +
                                                        0.5 * (give_left - give_right) * (left[0].p - right[0].p)) *
                                                           per_give;
  const Real opening = jump * per_give;
  // Phase 2 moves at s on both sides, and the forces on the contact balance.
  const Real stiff_left = left[1].alpha * left[1].impedance / left[1].gain;
  const Real stiff_right = right[1].alpha * right[1].impedance / right[1].gain;
  const Real s = ((left[1].alpha * (left[1].p - middle) + stiff_left * left[1].u) -
                  (right[1].alpha * (right[1].p - middle) - stiff_right * right[1].u)) /
                 ((stiff_left + stiff_right) + jump * opening);
  const Real pi = middle + opening * s;

  const auto kick = [](const AcousticLayer<Real>& side, const Real& to_star) {
    const Real subsonic = max(1 - square(side.u / side.c), Real(0));
    return clamped<Real>((1 - 1 / side.gain) * subsonic * to_star, -0.5 * side.c, 0.5 * side.c);
  };
  return {{{kick(left[0], (left[0].p - pi) / left[0].impedance), kick(left[1], (s - left[1].u) / left[1].gain)},
           {kick(right[0], (pi - right[0].p) / right[0].impedance), kick(right[1], (s - right[1].u) / right[1].gain)}}};
}

/// The flux of momentum that a cell's own piece feels through a face of area `area`. What the flux has beyond that
/// of the `face` state acts on the piece's whole section, `through`, so the wall of a step bears the face's pressure.
/// `u` and `p` are the state's before the change of area.
template <class Real>
Real momentum_in_piece(const Conserved<Real>& flux, const PhaseState<Real>& face, const Real& u, const Real& p,
                       const Real& area, const Real& through) {
  return (area * flux.mass * u + face.alpha * p) + through * (flux.momentum - face.alpha * face.p - flux.mass * face.u);
}

}  // namespace bnlab
