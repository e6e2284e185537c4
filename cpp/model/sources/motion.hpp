// A cell as the exchanges on the lanes want it: with velocities, and energies that leave the motion out.
#pragma once

#include "model/sources/mixture.hpp"

namespace bnlab::exchange {

template <class Real>
struct Moving {
  Real alpha, mass, energy, u;
};

template <class Real>
struct Motion {
  Moving<Real> one, two;
  Real per_mass;  ///< Of both together.

  [[nodiscard]] Real reduced_mass() const { return one.mass * (two.mass * per_mass); }
  [[nodiscard]] Real velocity() const { return (one.mass * one.u + two.mass * two.u) * per_mass; }

  /// From the mixture's velocity and the slip u1 - u2.
  void set_velocities(const Mask<Real>& where, const Real& u, const Real& slip) {
    one.u = select(where, u + two.mass * per_mass * slip, one.u);
    two.u = select(where, u - one.mass * per_mass * slip, two.u);
  }

  void warm(const Real& each) {
    one.energy = one.energy + each;
    two.energy = two.energy + each;
  }

  /// Phase 1 gains these from phase 2.
  void pass(const Real& alpha, const Real& mass, const Real& energy) {
    one = {one.alpha + alpha, one.mass + mass, one.energy + energy, one.u};
    two = {two.alpha - alpha, two.mass - mass, two.energy - energy, two.u};
  }
};

template <class Real>
Motion<Real> motion_of(const Cell<Real>& cell) {
  const auto moving = [](const Conserved<Real>& phase) {
    const Real u = phase.momentum / phase.mass;
    return Moving<Real>{phase.alpha, phase.mass, phase.energy - 0.5 * phase.momentum * u, u};
  };
  return {moving(cell.phase1), moving(cell.phase2), 1 / (cell.phase1.mass + cell.phase2.mass)};
}

template <class Real>
Mask<Real> equal(const Motion<Real>& a, const Motion<Real>& b) {
  const auto phase = [](const Moving<Real>& x, const Moving<Real>& y) {
    return x.alpha == y.alpha && x.mass == y.mass && x.energy == y.energy && x.u == y.u;
  };
  return phase(a.one, b.one) && phase(a.two, b.two);
}

/// The cell of `end`, or `cell` to the bit where that is to be `kept`.
template <class Real>
Cell<Real> cell_after(const Cell<Real>& cell, const Mask<Real>& kept, const Motion<Real>& end) {
  const auto conserved = [](const Moving<Real>& phase) {
    const Real momentum = phase.mass * phase.u;
    return Conserved<Real>{phase.alpha, phase.mass, momentum, phase.energy + 0.5 * momentum * phase.u};
  };
  const Cell<Real> next{conserved(end.one), conserved(end.two)};
  return any(kept) ? select_cell<Real>(kept, cell, next) : next;
}

/// The wall stands still, so it does no work: each phase keeps its energy, and what it loses in motion is heat.
template <class Real>
Cell<Real> rubbed(const Cell<Real>& cell, const Friction& friction, double dt) {
  const auto slowed = [rub = friction.factor * dt / (2 * friction.diameter)](Conserved<Real> phase) {
    phase.momentum = phase.momentum * (phase.mass / (phase.mass + rub * abs(phase.momentum)));
    return phase;
  };
  return {slowed(cell.phase1), slowed(cell.phase2)};
}

/// Of a Noble-Abel gas: gamma (gamma - 1) cv T (alpha / f)^2.
template <class Real>
Real sound_speed_squared(const Nasg& law, const Moving<Real>& phase) {
  return law.gamma * (law.gamma - 1) * thermal_energy(law, phase) * square(phase.alpha) /
         (phase.mass * square(free_volume(law, phase)));
}

}  // namespace bnlab::exchange
