// What every approximate Riemann solver takes and returns:
//
//   template <class Real>
//   FaceFlux<Real> some_flux(const State<Real>& left, const State<Real>& right, const FluxSettings& settings);
//
// The non-conservative products belong to the face, so its two sides see different fluxes:
// U_j -= dt/dx (minus_{j+1/2} - plus_{j-1/2}). Between equal states `minus` and `plus` must be exactly equal, and
// the masses' fluxes always are.
#pragma once

#include "model/state.hpp"

namespace bnlab {

/// Over which states the relaxation parameters must exceed rho c.
enum class Whitham : unsigned char {
  initial,  ///< The two given ones, as in the paper.
  fan,      ///< Every state of the fan, as the entropy theorem asks.
};

struct FluxSettings {
  Laws laws;
  Whitham whitham = Whitham::initial;
};

template <class Real>
struct FaceFlux {
  Cell<Real> minus;   ///< For the cell on the left.
  Cell<Real> plus;    ///< For the cell on the right.
  Real speed;         ///< Of the fastest wave, in either direction.
  Mask<Real> solved;  ///< Where not, the kernel takes the relaxation flux instead and counts the face.
};

/// Between two states of one phase.
template <class Real>
struct SingleFlux {
  Conserved<Real> flux;
  Real speed;
};

/// What a jump of alpha1 that moves at u2 takes from each phase: D = (u2 jump, 0, -force, -u2 force) for phase 1 and
/// its opposite for phase 2, where `force` is the integral of p1 d(alpha1) through the jump.
template <class Real>
Cell<Real> add_interface_terms(const Cell<Real>& flux, const Real& u2, const Real& jump, const Real& force) {
  const Real transport = u2 * jump;
  const Real work = u2 * force;
  const auto& [one, two] = flux;
  return {{one.alpha + transport, one.mass, one.momentum - force, one.energy - work},
          {two.alpha - transport, two.mass, two.momentum + force, two.energy + work}};
}

/// The fluxes of an upwind solver, from the conservative flux `g` at x/t = 0. The cell into which the alpha contact
/// moves takes its terms: F- = g + D if it goes left, F+ = g - D if it goes right (g was read on its left).
template <class Real>
FaceFlux<Real> upwind_flux(const Cell<Real>& g, const Mask<Real>& goes_right, const Real& u2, const Real& jump,
                           const Real& force, const Real& speed) {
  const Real none = 0;
  return {.minus = add_interface_terms(g, u2, select(goes_right, none, jump), select(goes_right, none, force)),
          .plus = add_interface_terms(g, u2, select(goes_right, -jump, none), select(goes_right, -force, none)),
          .speed = speed,
          .solved = speed >= 0};
}

}  // namespace bnlab
