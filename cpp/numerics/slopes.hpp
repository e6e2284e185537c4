// The limited change of each primitive variable across a cell, along one axis. Here u is the velocity along that axis.
//
// The changes to the neighbours are split into the model's seven waves, and each wave is limited on its own. Limiting
// the variables themselves lets a slow alpha contact shed a ripple each time that it enters a cell.
#pragma once

#include "numerics/coupling.hpp"
#include "numerics/limiters.hpp"

namespace bnlab {

/// One phase's primitive variables, or a change in them.
template <class Real>
struct PhaseValues {
  Real alpha, rho, u, p;
};

/// How alpha1 varies about a cell, and how far that lets the other slopes be trusted.
template <class Real>
struct AlphaSlope {
  Real behind, ahead, limited;
  /// Weights from 0 to 1: of all slopes, of those of the velocities, and of those of the densities and pressures.
  Real resolved, of_motion, of_state;
};

/// Two fluids that share one velocity and one pressure keep their slopes at an interface, since a slow flow needs
/// them there. Only beside it do they lose those of the state: an undershoot of a liquid's pressure would swell the
/// trace of gas into a cavity.
template <class Real>
AlphaSlope<Real> alpha_slope(const Limit& limit, const State<Real>& behind, const State<Real>& here,
                             const State<Real>& ahead, const Real& locked) {
  const Real back = alpha1_jump(behind, here);
  const Real forth = alpha1_jump(here, ahead);
  const Real steepness = max(abs(back), abs(forth));
  const auto rarer = [](const State<Real>& state) {
    return max(min(state.phase1.alpha, state.phase2.alpha), Real(0.5 * trace_fraction));
  };

  // No line fits a contact that is only a cell or two wide, so all slopes fade there until it has spread a little.
  Real resolved = fade(5 * steepness);
  // A trace beside far more of its phase is swamped by what flows in, and its slopes would only amplify noise.
  // Both phases, and the cells on both sides of a jump, fade alike: otherwise a contact at rest would be pushed.
  Real of_motion = fade(0.3 * steepness / min(rarer(here), min(rarer(behind), rarer(ahead))));
  Real of_state = of_motion;
  if (any(locked > 0)) {
    resolved = resolved + locked * (1 - resolved);
    of_motion = of_motion + locked * (1 - of_motion);
    of_state = of_state + locked * (fade(0.1 * steepness / rarer(here)) - of_state);
  }
  return {back, forth, resolved * limit(back, forth), resolved, of_motion, of_state};
}

/// On a slope of alpha the phases form a spring: a slip squeezes phase 1, whose pressure pushes phase 2 back. Its
/// frequency is given by omega^2 = rho1 c1^2 |grad alpha|^2 / (rho2 alpha1 alpha2), which is huge for a liquid phase 1
/// beside a gas. The half step is explicit, so the slopes are cut by this factor to omega dt <= 1/2, and the rest of
/// the change is left to the faces. These damp a light phase 2 less, so for one the bound falls to 1/8. Fast drag damps
/// the spring. `sweep2` is |dt grad alpha|^2.
template <class Real>
Real stable_share(const State<Real>& here, const Real& sweep2, const Real& dragged) {
  const auto& [one, two] = here;
  const Real heavier = clamped<Real>(one.rho * two.tau, 1, 16);
  const Real stiffness = 4 * heavier * (1 - dragged) * modulus_of(one) * sweep2;
  const Real inertia = two.rho * one.alpha * two.alpha;
  return any(stiffness > inertia) ? sqrt(inertia / max(stiffness, inertia)) : Real(1);
}

/// How u and p of one phase change along the alpha contact, per change of alpha1. Its entropy does not.
template <class Real>
struct ContactDirection {
  Real u, p;
};

/// Phase 1 is in a nozzle: du = -w k and dp = rho w^2 k, with k = d(alpha1) / (alpha1 (1 - w^2/c^2)) and w = u1 - u2.
/// The pole at resonance is rounded off. That costs no order: the same amount is taken out and put back.
template <class Real>
ContactDirection<Real> contact_in_phase1(const State<Real>& here, const Real& per_c, const Real& free) {
  const Real w = here.phase1.u - here.phase2.u;
  const Real subsonic = 1 - square(w * per_c);
  const Real slowing = free * w * subsonic / (here.phase1.alpha * (square(subsonic) + 0.01));
  return {-slowing, here.phase1.rho * w * slowing};
}

/// Phase 2 is the nozzle's wall: d(alpha2 p2) = p1 d(alpha2), and its velocity is the contact's.
template <class Real>
ContactDirection<Real> contact_in_phase2(const State<Real>& here, const Real& free) {
  return {Real(0), free * (here.phase2.p - here.phase1.p) / here.phase2.alpha};
}

/// Holds the slope of a density or a pressure so that the values at the faces lie between the cell's and its
/// neighbours'. Between very different states the waves are a rough guide, and their sum could be inadmissible.
template <class Real>
Real within_neighbours(const Real& slope, const Real& behind, const Real& ahead) {
  return held_by<Real>(slope, behind + behind, ahead + ahead);
}

/// Its alpha is the slope of alpha1. `per_c` is 1/c.
template <class Real>
PhaseValues<Real> phase_slopes(const Limits& limit, const PhaseState<Real>& behind, const PhaseState<Real>& here,
                               const PhaseState<Real>& ahead, const AlphaSlope<Real>& alpha, const Real& per_c,
                               const ContactDirection<Real>& contact) {
  const Real impedance = here.rho * here.c;
  const Real per_c2 = per_c * per_c;
  struct Change {
    Real rho, p;
    Real leftward, entropy, rightward;
  };
  const auto change = [&](const PhaseState<Real>& from, const PhaseState<Real>& to, const Real& jump) {
    const Real rho = to.rho - from.rho;
    const Real p = to.p - from.p;
    const Real acoustic_p = p - contact.p * jump;
    const Real acoustic_u = impedance * ((to.u - from.u) - contact.u * jump);
    return Change{rho, p, acoustic_p - acoustic_u, rho - p * per_c2, acoustic_p + acoustic_u};
  };
  const Change back = change(behind, here, alpha.behind);
  const Change forth = change(here, ahead, alpha.ahead);
  const Real leftward = limit.acoustic(back.leftward, forth.leftward);
  const Real rightward = limit.acoustic(back.rightward, forth.rightward);
  const Real half = 0.5 * alpha.resolved;
  const Real p = half * (rightward + leftward) + contact.p * alpha.limited;
  const Real u = half * (rightward - leftward) * (here.tau * per_c) + contact.u * alpha.limited;
  const Real rho = alpha.resolved * limit.contact(back.entropy, forth.entropy) + p * per_c2;
  return {alpha.limited, alpha.of_state * within_neighbours(rho, back.rho, forth.rho), alpha.of_motion * u,
          alpha.of_state * within_neighbours(p, back.p, forth.p)};
}

}  // namespace bnlab
