// The second-order predictor lets the two phases drift apart for half a step. Under fast drag or pressure relaxation
// they do not, and the face states must not either: the difference would act as a first-order viscosity.
#pragma once

#include "model/state.hpp"

namespace bnlab {

/// How many relaxation times of each exchange a step lasts in one cell, and the cell's moduli rho c^2.
template <class Real>
struct Stiffness {
  Real drag, relaxation;
  Real modulus1, modulus2;
};

/// The rates come times dx, and `ratio` is dt/dx.
template <class Real>
Stiffness<Real> stiffness_of(const State<Real>& cell, const Real& drag, const Real& relaxation, double ratio) {
  const auto& [one, two] = cell;
  const Real modulus1 = one.rho * square(one.c);
  const Real modulus2 = two.rho * square(two.c);
  const Real scale = ratio / (one.alpha * two.alpha);
  return {.drag = drag * scale * (one.tau * two.alpha + two.tau * one.alpha),
          .relaxation = relaxation * scale * (modulus1 * two.alpha + modulus2 * one.alpha),
          .modulus1 = modulus1,
          .modulus2 = modulus2};
}

/// How much of a gap to close if the step is z relaxation times long. It starts as z^2, since the splitting has counted
/// a mild exchange already. It is a half at z = 4, where the prediction's half step spans two relaxation times and
/// the exchange has all but done its work.
template <class Real>
Real share_to_close(const Real& z) {
  return 1 - 1 / (1 + z * z * (1. / 16));
}

/// Whether the cell holds a trace of a phase beside an interface. Along a profile that the mesh resolves, alpha changes
/// over two cells by less than itself; ten times as much leaves the smeared flanks of an interface their slopes.
template <class Real>
Mask<Real> is_edge_of_interface(const State<Real>& behind, const State<Real>& cell, const State<Real>& ahead) {
  return abs(alpha1_jump(behind, ahead)) > 10 * min(cell.phase1.alpha, cell.phase2.alpha);
}

/// Keeps the momentum.
template <class Real>
void close_slip(State<Real>& face, const Real& part) {
  auto& [one, two] = face;
  const Real mass1 = one.alpha * one.rho;
  const Real mass2 = two.alpha * two.rho;
  const Real impulse = part * (one.u - two.u) / (mass1 + mass2);
  one.u = one.u - mass2 * impulse;
  two.u = two.u + mass1 * impulse;
}

/// The gap is of the order of the time step, so it is enough to close it linearly, with the cell's moduli.
template <class Real>
void close_pressure_gap(State<Real>& face, const Stiffness<Real>& cell, const Real& part) {
  auto& [one, two] = face;
  const Real strain = part * (one.p - two.p) / (cell.modulus1 * two.alpha + cell.modulus2 * one.alpha);
  const auto grow = [](PhaseState<Real>& phase, const Real& modulus, const Real& growth) {
    phase.p = phase.p - modulus * growth;
    phase.alpha = phase.alpha * (1 + growth);
    phase.rho = phase.rho / (1 + growth);
  };
  const Real growth2 = -strain * one.alpha;
  grow(one, cell.modulus1, strain * two.alpha);
  grow(two, cell.modulus2, growth2);
}

/// The pressures close no faster than the velocities: one pressure without drag is not hyperbolic, and needs the
/// viscosity.
template <class Real>
State<Real> settled(State<Real> face, const Stiffness<Real>& cell) {
  const Real dragged = share_to_close(cell.drag);
  close_slip(face, dragged);
  close_pressure_gap(face, cell, dragged * share_to_close(cell.relaxation));
  return face;
}

}  // namespace bnlab
