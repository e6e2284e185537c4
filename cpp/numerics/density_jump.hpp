// A jump of density inside one phase, carried at one pressure. A conservative step mixes the energies of its two sides.
// Unless the law's energy per volume is linear in the density, the mixture then has another pressure, which runs off as
// false sound. So at such a jump, and nowhere else, a cell's energy is set to that of the mixed pressure instead.
#pragma once

#include "model/state.hpp"

namespace bnlab {

/// The Noble-Abel family is linear in that way, and a barotropic phase has no such jumps.
inline bool mixing_alters_pressure(const Law& law) { return as_nasg(law) == nullptr && !is_barotropic(law); }

/// What a face's mass flux carries, or the sum of that over a cell's faces.
template <class Real>
struct Carried {
  Real volume;
  Real pressure;  ///< Times the volume.
  Real energy;    ///< Internal.
  /// Between the cells on the two sides, as pressures: c^2 times the jump of density, and what sound would account for.
  Real density_jump, sound_jump;

  void add_volume(const Mask<Real>& where, const Real& flow, const PhaseState<Real>& of) {
    volume = select(where, volume + flow, volume);
    pressure = select(where, pressure + flow * of.p, pressure);
    energy = select(where, energy + flow * of.rho * of.e, energy);
  }

  void set_jumps(const Mask<Real>& where, const PhaseState<Real>& left, const PhaseState<Real>& right) {
    const Real c = min(left.c, right.c);
    density_jump = select(where, square(c) * abs(right.rho - left.rho), Real(0));
    sound_jump = select(where, abs(right.p - left.p) + min(left.rho, right.rho) * c * abs(right.u - left.u), Real(0));
  }

  /// A face by its signed area.
  void add(const Carried& face, const Real& area) {
    *this = {volume + area * face.volume, pressure + area * face.pressure, energy + area * face.energy,
             density_jump + face.density_jump, sound_jump + face.sound_jump};
  }

  /// 1 in a cell on a contact. 0 in a shock or a fan, where the pressure jumps at least as much as the density.
  [[nodiscard]] Real share_of_contact(const PhaseState<Real>& cell) const {
    const Mask<Real> is_near = density_jump > 1e-5 * modulus_of(cell) && 2 * density_jump > 5 * sound_jump;
    return any(is_near) ? select(is_near, min(2 - 5 * sound_jump / density_jump, Real(1)), Real(0)) : Real(0);
  }

  /// 0 where the stream carries off no more than the `heat` that the cell gains, and 1 where that explains under three
  /// fifths of it. Such a gradient of density is the heat's own, and a heated channel keeps its energy.
  [[nodiscard]] Real share_beside_heat(const PhaseState<Real>& cell, const Real& mass, const Real& heat) const {
    const Real carried_off = energy + cell.p * volume - (cell.e + cell.p * cell.tau) * mass;
    const Real rest = abs(carried_off - min(max(carried_off, min(heat, Real(0))), max(heat, Real(0))));
    return select(5 * rest < 2 * abs(carried_off), max(5 * rest / abs(carried_off) - 1, Real(0)), Real(1));
  }
};

/// What to add to the energy of a `cell` that loses `ratio` times what is carried `out`, and is left with this `mass`.
/// NaN if too little is left to tell.
template <class Real>
[[gnu::noinline]] Real missing_energy(const Law& law, const PhaseState<Real>& cell, const Carried<Real>& out,
                                      double ratio, const Real& mass) {
  const Real volume = cell.alpha - ratio * out.volume;
  const Real per_volume = select(volume > 0.1 * cell.alpha, 1 / volume, Real(not_a_number));
  const Real p = (cell.alpha * cell.p - ratio * out.pressure) * per_volume;
  const Real rho = mass * per_volume;
  const Real mixed = (cell.alpha * cell.rho * cell.e - ratio * out.energy) / mass;
  const auto kept = [&](const auto& eos) -> Real {
    if constexpr (requires { eos.at_pressure(rho, p, mixed, 1.0); }) {
      return eos.at_pressure(rho, p, mixed, 3e-5).e;                 // good to a pascal in water
    } else if constexpr (requires { eos.at_energy(rho, mixed); }) {  // one step of Newton's method is near enough
      const PressurePoint<Real> point = eos.at_energy(rho, mixed);
      return mixed + (p - point.p) / point.dp_de;
    }
    return eos.energy(rho, p);
  };
  return mass * (std::visit(kept, law) - mixed);
}

}  // namespace bnlab
