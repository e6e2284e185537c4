// The delay of boiling in a flashing flow: the homogeneous relaxation model of Downar-Zapolski, Bilicki, Bolle and
// Franco, Int. J. Multiphase Flow 22 (1996), with their constants for water above 10 bar. The quality x nears that of
// equilibrium at the cell's pressure and enthalpy, dx/dt = (x_eq - x)/tau, in the time
//
//   tau = 3.84e-7 s alpha^-0.54 phi^-1.76,   phi = |p_sat - p| / (p_crit - p_sat).
#pragma once

#include "model/sources/heat.hpp"

namespace bnlab::exchange {

/// The Theta of that model. With the latent heat L, the force mu2 - mu1 is L (T - T_sat)/T^2, and the mass that is
/// missing is m cp (T - T_sat)/L. The force is also the integral of (v1 - v2)/T over p up to p_sat, where v1 - v2 goes
/// as 1/p.
template <class Real>
[[gnu::noinline, gnu::flatten]] Real delayed_rate(const Equilibrium<Real>& state, double vapour,
                                                  double critical_pressure) {
  const auto& [one, two, mass1, mass2, energy] = state;
  const Real log_ratio = (two.mu - one.mu) * one.T / (one.p * (one.v - two.v));
  const Real boiling_pressure = min(one.p * exponential(log_ratio), Real(0.99 * critical_pressure));
  const Real phi = max(abs(boiling_pressure - one.p) / (critical_pressure - boiling_pressure), Real(1e-30));
  const Real alpha = vapour > 0 ? mass1 * one.v : mass2 * two.v;
  const Real per_tau = exponential(0.54 * logarithm(alpha) + 1.76 * logarithm(phi)) * (1 / 3.84e-7);
  return per_tau * state.sum(&Specific<Real>::cp) * square(one.T / (one.h() - two.h()));
}

}  // namespace bnlab::exchange
