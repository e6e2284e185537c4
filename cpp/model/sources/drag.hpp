// The motion of the phases: drag between them, and the friction of a pipe's wall.
#pragma once

#include "model/sources/approach.hpp"

namespace bnlab::exchange {

/// A mixture and its velocities.
template <class Real>
struct Flow : Mixture<Real> {
  Real u1, u2;

  explicit Flow(const Cell<Real>& cell)  // NOLINT(*-member-init)
      : u1(cell.phase1.momentum / cell.phase1.mass), u2(cell.phase2.momentum / cell.phase2.mass) {
    const auto& [first, second] = cell;
    this->one = {first.alpha, first.mass, first.energy - 0.5 * first.momentum * u1};
    this->two = {second.alpha, second.mass, second.energy - 0.5 * second.momentum * u2};
  }

  [[nodiscard]] Cell<Real> cell() const {
    const auto moving = [](const Amount<Real>& phase, const Real& u) {
      return Conserved<Real>{phase.alpha, phase.mass, phase.mass * u, phase.energy + 0.5 * phase.mass * u * u};
    };
    return {moving(this->one, u1), moving(this->two, u2)};
  }

  /// Sets u1 - u2, with this momentum of both together.
  void set_slip(const Mask<Real>& where, const Real& slip, const Real& momentum) {
    const Real per_mass = 1 / this->mass();
    u1 = select(where, momentum * per_mass + this->two.mass * per_mass * slip, u1);
    u2 = select(where, momentum * per_mass - this->one.mass * per_mass * slip, u2);
  }

  [[nodiscard]] Real momentum() const { return this->one.mass * u1 + this->two.mass * u2; }
};

/// Closes this share of the slip. Each phase takes half of the heat.
template <class Real>
void drag(Flow<Real>& flow, const Real& closed) {
  const Real slip = flow.u1 - flow.u2;
  const Real lost = select(abs(slip) > 1e-15 * abs(flow.u1), closed * slip, Real(0));
  const Real heat = 0.25 * flow.one.mass * (flow.two.mass * (1 / flow.mass())) * lost * (2 * slip - lost);
  flow.one.energy = flow.one.energy + heat;
  flow.two.energy = flow.two.energy + heat;
  flow.set_slip(lost != 0, slip - lost, flow.momentum());
}

/// Mass changes phase at the velocity (u1 + u2)/2, which keeps the kinetic energy, and so m1 m2 (u1 - u2)^2.
template <class Real>
void follow_mass(Flow<Real>& flow, const Flow<Real>& before) {
  if (!any(flow.u1 != flow.u2)) return;
  const Real ratio = before.one.mass * before.two.mass / (flow.one.mass * flow.two.mass);
  flow.set_slip(flow.u1 != flow.u2 && ratio != 1, (flow.u1 - flow.u2) * sqrt(ratio), before.momentum());
}

/// The wall stands still, so it does no work: each phase keeps its energy, and what it loses in motion is heat.
template <class Real>
Conserved<Real> after_wall_friction(Conserved<Real> phase, const Friction& friction, double dt) {
  const double per_speed = friction.factor * dt / (2 * friction.diameter);
  phase.momentum = phase.momentum * (phase.mass / (phase.mass + per_speed * abs(phase.momentum)));
  return phase;
}

}  // namespace bnlab::exchange
