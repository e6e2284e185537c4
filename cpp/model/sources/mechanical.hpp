// Drag, and pressure relaxation between two gases of the Noble-Abel family, on the lanes.
#pragma once

#include "model/sources/decay.hpp"
#include "model/sources/motion.hpp"

namespace bnlab::exchange {

/// What each phase gets if drag closes this share of the slip: half of the heat.
template <class Real>
Real heat_of_drag(const Motion<Real>& cell, const Real& closed) {
  const Real slip = cell.one.u - cell.two.u;
  const Real lost = closed * slip;
  return 0.25 * cell.reduced_mass() * lost * (2 * slip - lost);
}

template <class Real>
void drag(Motion<Real>& cell, const Real& closed) {
  const Real slip = cell.one.u - cell.two.u;
  const Mask<Real> slips = abs(slip) > 1e-15 * abs(cell.one.u);
  cell.warm(select(slips, heat_of_drag(cell, closed), Real(0)));
  cell.set_velocities(slips, cell.velocity(), slip - closed * slip);
}

/// The Taylor series of G = p1 - p2, and of the work, in the gain d of alpha1. With P = p + pInf and the free volumes
/// f, the n-th derivatives obey
///   f1 P1[n+1] = -(gamma1 + n) P1[n],   f2 P2[n+1] = (gamma2 + n) P2[n] + (gamma2 - 1) G[n].
template <class Real>
struct GapSeries {
  std::array<Real, 4> p1, g;
  Real noise;  ///< The rounding error of G.
  Real bend;   ///< The terms fall by about d times this.

  GapSeries(const auto& mixture, const Nasg& law1, const Nasg& law2) {  // NOLINT(*-member-init)
    const auto [per_f1, per_f2] = reciprocals<Real>(free_volume(law1, mixture.one), free_volume(law2, mixture.two));
    p1[0] = (law1.gamma - 1) * thermal_energy(law1, mixture.one) * per_f1;
    Real p2 = (law2.gamma - 1) * thermal_energy(law2, mixture.two) * per_f2;
    g[0] = (p1[0] - law1.p_inf) - (p2 - law2.p_inf);
    noise = 1e-15 * (law1.gamma * p1[0] + law2.gamma * p2);
    bend = max((law1.gamma + 1) * per_f1, (law2.gamma + 1) * per_f2);
    for (std::size_t n = 0; n < 3; ++n) {
      p1[n + 1] = -(law1.gamma + static_cast<double>(n)) * per_f1 * p1[n];
      p2 = ((law2.gamma + static_cast<double>(n)) * p2 + (law2.gamma - 1) * g[n]) * per_f2;
      g[n + 1] = p1[n + 1] - p2;
    }
    p1[0] = p1[0] - law1.p_inf;
  }

  [[nodiscard]] Real work(const Real& d) const {
    return d * (p1[0] + d * (p1[1] * (1. / 2) + d * (p1[2] * (1. / 6) + d * p1[3] * (1. / 24))));
  }
};

template <class Real>
struct Approach {
  Mask<Real> done;
  Mask<Real> as_if_instant;  ///< Of the lanes that are not done.
};

/// Relaxation at a finite rate, however stiff, in the lanes where it moves little. `duration` is the rate times dt.
template <class Real>
Approach<Real> approach_pressure(Motion<Real>& cell, const Nasg& law1, const Nasg& law2, const Real& duration) {
  const GapSeries<Real> series(cell, law1, law2);
  const std::array<Real, 4>& g = series.g;
  const Decay<Real> decay(-g[1] * duration);
  const Real give = -1 / g[1];
  const Real linear = select(abs(g[0]) > series.noise, decay.closed * g[0] * give, Real(0));
  const Real weight = decay.share_of_bend() * give;
  const auto bent = [&](const Real& d) { return linear + weight * d * d * (0.5 * g[2] + d * g[3] * (1. / 6)); };
  const Mask<Real> done = abs(linear) * series.bend < 0.02 && g[1] < 0;
  const Real gain = select(done, bent(bent(linear)), Real(0));
  cell.pass(gain, 0, -series.work(gain));
  return {done, !done && decay.z > 1e5};
}

/// Phase 1 follows its isentrope, so with z the logarithm of the growth of its free volume, f1 goes as e^z and
/// P1 = p1 + pInf1 as e^(-gamma1 z). Phase 2 takes the volume that is left and the work. The pressures are equal where
///   G(z) = (p1 + pInf2) f2 - (gamma2 - 1) (thermal energy of phase 2) = 0,
/// which Halley's method finds. Its last step is short enough to be taken along a parabola. Returns which of the
/// `wanted` lanes are done.
template <class Real>
Mask<Real> share_pressure(Motion<Real>& cell, const Nasg& law1, const Nasg& law2, const Mask<Real>& wanted) {
  auto& [one, two, per_mass] = cell;
  const Real free1 = free_volume(law1, one);
  const Real free2 = free_volume(law2, two);
  const Real thermal1 = thermal_energy(law1, one);
  const Real thermal2 = thermal_energy(law2, two);
  const Real start = (law1.gamma - 1) * thermal1 / free1;
  Real z = 0;
  Real gain = 0;  // of volume, by phase 1
  Real work = 0;
  Real stiff_p1 = start;
  Mask<Real> done = !wanted;
  for (int round = 0;; ++round) {
    const Real f1 = free1 + gain;
    const Real f2 = free2 - gain;
    const Real stiff_p2 = stiff_p1 + (law2.p_inf - law1.p_inf);
    const Real g = stiff_p2 * f2 - (law2.gamma - 1) * (thermal2 + work + law2.p_inf * gain);
    const Real spring1 = law1.gamma * stiff_p1;
    const Real spring2 = law2.gamma * stiff_p2;
    if (round == 0) done = done || abs(g) <= 1e-15 * (spring1 + spring2) * f2;
    if (all(done)) break;
    const Real fall = spring1 * f2 + spring2 * f1;  // -G'
    const Real bend = spring2 * f1 - spring1 * (law1.gamma * f2 + (law2.gamma + 1) * f1);
    const Real step = g * fall / max(fall * fall + 0.5 * g * bend, 0.25 * fall * fall);
    const Mask<Real> last =
        !done && abs(step) * max((law1.gamma + 1) * f2, (law2.gamma + 1) * f1) < 2e-5 * f2 && stiff_p2 > 0;
    const Real rest = f1 * step * (1 + 0.5 * step);
    gain = select(last, gain + rest, gain);
    work = select(last, work + rest * (stiff_p1 - law1.p_inf - 0.5 * spring1 * step), work);
    done = done || last;
    if (all(done) || round == 6) break;
    z = max(Real(-widest_exponent / law1.gamma), min(z + step, Real(widest_exponent / law1.gamma)));
    const Real swelling = exp_less_one(z);
    const Real easing = exp_less_one(-law1.gamma * z);
    gain = select(done, gain, free1 * swelling);
    work = select(done, work, -thermal1 * (swelling + easing + swelling * easing) - law1.p_inf * gain);
    stiff_p1 = start * (1 + easing);
  }
  cell.pass(gain, 0, -work);
  return done && wanted;
}

}  // namespace bnlab::exchange
