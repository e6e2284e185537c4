// Pressure relaxation, d(alpha1)/dt = Theta (p1 - p2). The work is done at p1, so phase 1 follows its isentrope and
// phase 2 takes the rest of the energy: the state is a function of alpha1 alone.
#pragma once

#include "model/sources/approach.hpp"

namespace bnlab::exchange {

/// Phase 2 is also heated by the difference of the works. Where that would undo its spring, the slope is only bounded.
template <class Real>
Force<Real> pressure_force(const Thermo<Real>& one, const Thermo<Real>& two) {
  const Real gap = one.p - two.p;
  return {select(one.is_valid() && two.is_valid(), gap, Real(not_a_number)),
          max(one.spring + two.spring + two.pressure_per_heat * gap, 0.5 * (one.spring + two.spring))};
}

/// The work of phase 1 as it swells by `gain`: the trapezoidal rule with its end correction, of fourth order.
template <class Real>
Real work_between(const Thermo<Real>& from, const Thermo<Real>& to, const Real& gain) {
  return gain * (0.5 * (from.p + to.p) + gain * (1. / 12) * (to.spring - from.spring));
}

/// In at most so many exponential steps, each of which moves the pressures by a hundredth of their headroom at most.
/// Returns the lanes that are done. One that leaves its laws is done, so that the caller's check can name them.
template <class Real, class Eos>
Mask<Real> relax_pressures(Mixture<Real>& cell, const Pair<Eos>& laws, Real left, int most_steps = 4) {
  for (int round = 0; round < most_steps; ++round) {
    const Thermo<Real> one = thermo(laws.one, cell.one);
    const Thermo<Real> two = thermo(laws.two, cell.two);
    const Force<Real> force = pressure_force(one, two);
    const Real noise = 1e-15 * (one.spring * cell.one.alpha + two.spring * cell.two.alpha);
    const Mask<Real> moves = left > 0 && abs(force.value) > noise;
    if (!any(moves)) return everywhere<Real>(true);
    const Real pace =
        abs(force.value) * max(one.spring * two.headroom, two.spring * one.headroom) / (one.headroom * two.headroom);
    const Mask<Real> is_far = pace > 1e-2 * force.stiffness && pace * left > 1e-2;
    const Real duration = any(is_far) ? select(is_far, 1e-2 / pace, left) : left;
    const ExponentialStep<Real> step(force, duration);
    const Mixture<Real> trial = cell.after({step.gain, 0, step.gain * (0.5 * one.spring * step.gain - one.p)});
    const Thermo<Real> end = thermo(laws.one, trial.one);
    const Real rest = step.correction(pressure_force(end, thermo(laws.two, trial.two)).value);
    const Mixture<Real> next = cell.after({step.gain + rest, 0, -work_between(one, end, step.gain) - end.p * rest});
    cell = select_mixture(moves, select_mixture(abs(rest) < infinity, next, trial), cell);
    // A step leaves the cube of its size. Where the gap has had time to close, another step takes that away.
    const Mask<Real> repeats = left * force.stiffness > 40 && pace > 1e-4 * force.stiffness;
    left = select(moves && is_far, left - duration, select(moves && repeats, left, Real(0)));
    if (all(left == 0)) break;
  }
  return left == 0;
}

/// Instant relaxation. Returns the lanes that are done.
template <class Real>
Mask<Real> equalise_pressures(Mixture<Real>& cell, const Pair<Law>& laws) {
  return relax_pressures(cell, laws, Real(instant));
}

template <class Real>
Mask<Real> equalise_pressures(Mixture<Real>& cell, const Pair<Nasg>& laws) {
  const auto [gain, done] = gain_to_one_pressure(laws.one, laws.two, cell.one, cell.two);
  cell = cell.after(gain);
  return done;
}

}  // namespace bnlab::exchange
