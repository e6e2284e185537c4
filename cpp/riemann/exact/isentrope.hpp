// The states of one entropy: what rarefactions and the alpha contact do to a phase.
// The Noble-Abel family and the isentropic gas have closed forms; other laws take root finding and quadrature.
#pragma once

#include <optional>

#include "riemann/exact/waves.hpp"

namespace bnlab::exact {

/// Whether the law admits the state. The functions below return one that is not where they cannot reach their goal.
inline bool reached(const Fluid& state) { return state.c > 0 && state.c < infinity; }

inline Fluid unreached(Fluid state) {
  state.c = not_a_number;
  return state;
}

inline double bulk(const Fluid& state) { return state.rho * state.c * state.c; }
inline double enthalpy(const Fluid& state) { return state.e + state.p * state.tau; }

/// The Noble-Abel gas whose isentropes the law follows, if any: p = kappa rho^gamma is one of an ideal gas.
std::optional<Nasg> closed_form(const Law& law);

/// `like` with another density and energy, and the pressure and sound speed that go with them.
Fluid with_thermodynamics(const Law& law, const Fluid& like, double rho, double e);

// These two keep the fraction and the velocity of `from`.
Fluid isentropic_at_density(const Law& law, const Fluid& from, double rho);
Fluid isentropic_at_pressure(const Law& law, const Fluid& from, double p);

// In a rarefaction of the family u + sign c, du = sign c d(ln rho).

/// The state of pressure p behind `ahead`.
Fluid rarefied_to_pressure(const Law& law, const Fluid& ahead, double sign, double p);
/// The state inside the fan at x/t = `speed`. The search keeps above the density at the fan's `tail`, since beyond that
/// a law need not be convex, and may have the same speed again.
Fluid rarefied_to_speed(const Law& law, const Fluid& ahead, double sign, double speed, double tail = 0);
/// The edge of the vacuum, with rho = c = 0. Its velocity is NaN if the law ends before the density does.
Fluid rarefied_to_vacuum(const Law& law, const Fluid& ahead, double sign);

}  // namespace bnlab::exact
