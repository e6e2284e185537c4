// What a cross-section and gravity add to the face states and to the update of one cell.
#pragma once

#include "numerics/hancock.hpp"

namespace bnlab {

template <class Real>
struct DuctCell {
  Real left, right;            ///< The areas of its faces over its mean area.
  Real left_gain, right_gain;  ///< By what share a slow flow is faster at them.
  Real fall;                   ///< g dx.
};

template <class Real>
using ByPhase = std::array<Real, 2>;

/// The density that sets each phase's hydrostatic pressure: its own or, under instant drag, the mixture's. A gas in a
/// cavity, whose whole pressure is less than the mixture's weight over a cell, keeps its own.
template <class Real>
ByPhase<Real> weights(const State<Real>& state, const Real& fall, bool one_weight) {
  const auto& [one, two] = state;
  if (!one_weight) return {one.rho, two.rho};
  const Real mixture = one.alpha * one.rho + two.alpha * two.rho;
  const Real borne = fade(4 * mixture * fall / min(one.rho * square(one.c), two.rho * square(two.c)));
  return {one.rho + borne * (mixture - one.rho), two.rho + borne * (mixture - two.rho)};
}

/// How one phase would change from a cell's centre to its faces if it were at rest under gravity, or flowed slowly and
/// steadily. Slopes are taken of what departs from that. Without it, the jumps of velocity that the area alone makes
/// would act on a liquid as a viscosity of rho c dx.
template <class Real>
struct Background {
  Real head;               ///< The rise of pressure to the right face.
  Real to_left, to_right;  ///< The changes of velocity.
};

template <class Real>
Background<Real> background(const PhaseState<Real>& phase, const Real& weight, const DuctCell<Real>& cell) {
  const Real slow = phase.u * fade(2 * phase.u / phase.c);
  return {0.5 * weight * cell.fall, slow * cell.left_gain, slow * cell.right_gain};
}

/// A density and a pressure after the pressure has risen along the isentrope of a state with the sound speed c.
template <class Values, class Real>
Values pressed(Values values, const Real& rise, const Real& c) {
  values.p = values.p + rise;
  values.rho = values.rho + rise / square(c);
  return values;
}

/// What the half step adds to the pressure, over the time `half` dx: the flow spreads over a growing area, and carries
/// the background along.
template <class Real>
Real duct_rise(const PhaseState<Real>& phase, const DuctCell<Real>& cell, const Background<Real>& rest, double half) {
  const Real expansion = phase.u * (cell.right - cell.left) + (rest.to_right - rest.to_left);
  return -half * (phase.rho * square(phase.c) * expansion + 2 * phase.u * rest.head);
}

template <class Real>
struct DuctResidual {
  Cell<Real> residual;
  Real push;  ///< The force of the walls and of gravity on both phases, over the mean area.
};

/// Faces count by their area, and the wall pushes with alpha p dA. That and the weight are taken from the states that
/// the faces see, so at rest they cancel the fluxes. Gravity works on the mass fluxes, which keeps the total energy.
template <class Real>
DuctResidual<Real> duct_residual(const Cell<Real>& flux_in, const Cell<Real>& flux_out, const State<Real>& at_left,
                                 const State<Real>& at_right, const DuctCell<Real>& cell,
                                 const State<Real>& weighed_left, const State<Real>& weighed_right, bool one_weight) {
  const Real mean = 0.5 * (cell.left + cell.right);
  const ByPhase<Real> weight_left = weights(weighed_left, cell.fall, one_weight);
  const ByPhase<Real> weight_right = weights(weighed_right, cell.fall, one_weight);
  Real push = 0;
  // What phase 2 bears of phase 1's weight, or the reverse, is a drag, and does its work on both.
  const Real drag_work = 0.125 * (at_left.phase1.alpha + at_right.phase1.alpha) *
                         (at_left.phase2.u + at_right.phase2.u) * mean * cell.fall *
                         ((weight_left[0] - weighed_left.phase1.rho) + (weight_right[0] - weighed_right.phase1.rho));
  const auto phase = [&](const Conserved<Real>& in, const Conserved<Real>& out, const PhaseState<Real>& left,
                         const PhaseState<Real>& right, std::size_t k) {
    const Real wall = 0.5 * (left.alpha * left.p + right.alpha * right.p) * (cell.right - cell.left);
    const Real weight = 0.25 * (left.alpha + right.alpha) * (weight_left[k] + weight_right[k]) * mean * cell.fall;
    const Real work =
        0.5 * (cell.left * in.mass + cell.right * out.mass) * cell.fall + (k == 0 ? drag_work : -drag_work);
    push = push + (wall + weight);
    return Conserved<Real>{cell.right * out.alpha - cell.left * in.alpha, cell.right * out.mass - cell.left * in.mass,
                           cell.right * out.momentum - cell.left * in.momentum - (wall + weight),
                           cell.right * out.energy - cell.left * in.energy - work};
  };
  const Cell<Real> residual{phase(flux_in.phase1, flux_out.phase1, at_left.phase1, at_right.phase1, 0),
                            phase(flux_in.phase2, flux_out.phase2, at_left.phase2, at_right.phase2, 1)};
  return {difference(residual, -mean, add_interior_terms(Cell<Real>{{0, 0, 0, 0}, {0, 0, 0, 0}}, at_left, at_right)),
          push};
}

}  // namespace bnlab
