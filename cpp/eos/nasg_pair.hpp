// Closed forms for two laws of the Noble-Abel family: the equilibria for which other laws need Newton's method.
#pragma once

#include "eos/response.hpp"

namespace bnlab {

/// What the first amount gains from the second, along its isentrope, until their pressures are equal; and the lanes in
/// which that was found. With z the logarithm of the growth of its free volume, P1 = p1 + pInf1 goes as e^(-gamma1 z).
/// Halley's method finds the root of G(z) = (p1 + pInf2) f2 - (gamma2 - 1) (thermal energy of the second). Its last
/// step is short enough to be taken along a parabola.
template <class Real>
std::pair<Amount<Real>, Mask<Real>> gain_to_one_pressure(const Nasg& law1, const Nasg& law2, const Amount<Real>& one,
                                                         const Amount<Real>& two) {
  const Real free1 = free_volume(law1, one);
  const Real free2 = free_volume(law2, two);
  const Real thermal1 = thermal_energy(law1, one);
  const Real thermal2 = thermal_energy(law2, two);
  const Real start = (law1.gamma - 1) * thermal1 / free1;
  Real z = 0;
  Real gain = 0;  // of volume, by phase 1
  Real work = 0;
  Real stiff_p1 = start;
  Mask<Real> done = everywhere<Real>(false);
  for (int round = 0;; ++round) {
    const Real f1 = free1 + gain;
    const Real f2 = free2 - gain;
    const Real stiff_p2 = stiff_p1 + (law2.p_inf - law1.p_inf);
    const Real g = stiff_p2 * f2 - (law2.gamma - 1) * (thermal2 + work + law2.p_inf * gain);
    const Real spring1 = law1.gamma * stiff_p1;
    const Real spring2 = law2.gamma * stiff_p2;
    if (round == 0) done = abs(g) <= 1e-15 * (spring1 + spring2) * f2;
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
    z = clamped(z + step, Real(-widest_exponent / law1.gamma), Real(widest_exponent / law1.gamma));
    const Real swelling = exp_less_one(z);
    const Real easing = exp_less_one(-law1.gamma * z);
    gain = select(done, gain, free1 * swelling);
    work = select(done, work, -thermal1 * (swelling + easing + swelling * easing) - law1.p_inf * gain);
    stiff_p1 = start * (1 + easing);
  }
  return {{gain, 0, -work}, done};
}

/// Two masses that fill a unit volume, and hold this energy, at one pressure and one temperature. Call a the law with
/// the lower pInf, D = pInf_b - pInf_a, P = p + pInf_a, R = (gamma - 1) m cv and C the sum of m cv. The free volume is
/// F = T (Ra/P + Rb/(P + D)), and the energy less the m q and pInf_a F is E = T (C + D Rb/(P + D)). Eliminating T
/// leaves a quadratic in P with one positive root.
template <class Real>
[[gnu::always_inline]] inline std::pair<Specific<Real>, Specific<Real>> at_one_p_and_T(const Nasg& one, const Nasg& two,
                                                                                       const Real& mass1,
                                                                                       const Real& mass2,
                                                                                       const Real& energy) {
  const Real r1 = (one.gamma - 1) * one.cv * mass1;
  const Real r2 = (two.gamma - 1) * two.cv * mass2;
  const auto [ra, rb] = one.p_inf <= two.p_inf ? std::pair(r1, r2) : std::pair(r2, r1);
  const double softest = min(one.p_inf, two.p_inf);
  const double d = abs(two.p_inf - one.p_inf);
  const Real c = one.cv * mass1 + two.cv * mass2;
  const Real f = 1 - one.b * mass1 - two.b * mass2;
  const Real e = energy - one.q * mass1 - two.q * mass2 - softest * f;
  const Real middle = f * d * (c + rb) - e * (ra + rb);
  const Real root = select(f > 0 && e > 0, sqrt(middle * middle + 4 * f * c * e * ra * d), Real(not_a_number));
  const Real p = select(middle > 0, 2 * e * ra * d, root - middle) / select(middle > 0, middle + root, 2 * f * c);
  const Real p1 = p + (one.p_inf - softest);
  const Real p2 = p + (two.p_inf - softest);
  const Real T = f * p1 * p2 / (r1 * p2 + r2 * p1);
  return {specific(one, p1, T), specific(two, p2, T)};
}

}  // namespace bnlab
