// Each cell's faces see its hydrostatic pressure, p +- rho g h / 2, and slopes are taken of what departs from that. The
// weight comes from the same states, so a column at rest stays at rest.
#pragma once

#include "model/state.hpp"
#include "numerics/limiters.hpp"

namespace bnlab {

/// The density that sets each phase's hydrostatic pressure: its own or, as far as drag has `locked` the phases,
/// the mixture's. A gas in a cavity, whose whole pressure is less than the mixture's weight over a cell, keeps its own.
template <class Real>
std::array<Real, 2> hydrostatic_densities(const State<Real>& state, double g_dx, const Real& locked) {
  const auto& [one, two] = state;
  if (!any(locked > 0)) return {one.rho, two.rho};
  const Real mixture = one.alpha * one.rho + two.alpha * two.rho;
  const Real borne = locked * fade<Real>((4 * g_dx) * mixture / min(modulus_of(one), modulus_of(two)));
  return {one.rho + borne * (mixture - one.rho), two.rho + borne * (mixture - two.rho)};
}

/// Raises the pressure of `values`, and its density along the isentrope of a state with the sound speed c.
template <class Real>
void add_pressure(auto& values, const Real& rise, const Real& c) {
  values.p = values.p + rise;
  values.rho = values.rho + rise / square(c);
}

}  // namespace bnlab
