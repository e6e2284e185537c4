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
};

template <class Real>
Motion<Real> motion_of(const Cell<Real>& cell) {
  const auto moving = [](const Conserved<Real>& phase) {
    const Real u = phase.momentum / phase.mass;
    return Moving<Real>{phase.alpha, phase.mass, phase.energy - 0.5 * phase.momentum * u, u};
  };
  return {moving(cell.phase1), moving(cell.phase2), 1 / (cell.phase1.mass + cell.phase2.mass)};
}

/// The cell of `end`. Where that is still `start`, it is `cell` to the bit.
template <class Real>
Cell<Real> cell_after(const Cell<Real>& cell, const Motion<Real>& start, const Motion<Real>& end) {
  const auto equal = [](const Moving<Real>& a, const Moving<Real>& b) {
    return a.alpha == b.alpha && a.energy == b.energy && a.u == b.u;
  };
  const auto conserved = [](const Moving<Real>& phase) {
    const Real momentum = phase.mass * phase.u;
    return Conserved<Real>{phase.alpha, phase.mass, momentum, phase.energy + 0.5 * momentum * phase.u};
  };
  return select_cell<Real>(equal(start.one, end.one) && equal(start.two, end.two), cell,
                           {conserved(end.one), conserved(end.two)});
}

/// Of a Noble-Abel gas: gamma (gamma - 1) cv T (alpha / f)^2.
template <class Real>
Real sound_speed_squared(const Nasg& law, const Moving<Real>& phase) {
  return law.gamma * (law.gamma - 1) * thermal_energy(law, phase) * square(phase.alpha) /
         (phase.mass * square(free_volume(law, phase)));
}

}  // namespace bnlab::exchange
