// A cell's residual along one axis, with areas, gravity and the non-conservative products. Momentum is along that axis.
#pragma once

#include "numerics/duct.hpp"
#include "numerics/gravity.hpp"
#include "riemann/face.hpp"

namespace bnlab {

/// One face of a cell whose section changes, or on which gravity acts.
template <class Real>
struct WeightedFace {
  Cell<Real> flux;
  State<Real> state;  ///< The cell's own, at that face.
  Real area;          ///< Its area over the cell's mean area.
  /// By phase, the arguments of `momentum_in_piece`. Without a duct they are the state's own, and the area.
  std::array<Real, 2> u, p, through;
};

/// Adds the non-conservative products inside a cell, by the midpoint rule between the states at its two faces.
template <class Real>
Cell<Real> add_interior_terms(const Cell<Real>& residual, const State<Real>& lower, const State<Real>& upper,
                              const Real& u2, const Real& p1) {
  const Real jump = alpha1_jump(lower, upper);
  return add_interface_terms(residual, u2, jump, p1 * jump);
}

/// What one phase passes through a face. Faces count by their areas. The wall pushes with the pressure of the state at
/// each face, so at rest it cancels the fluxes, to the bit and across a jump of alpha too.
template <class Real>
Conserved<Real> weighted_flux(const Conserved<Real>& flux, const PhaseState<Real>& state, const Real& u, const Real& p,
                              const Real& area, const Real& through) {
  return {area * flux.alpha, area * flux.mass, momentum_in_piece(flux, state, u, p, area, through), area * flux.energy};
}

template <class Real>
Cell<Real> weighted_residual(const WeightedFace<Real>& lower, const WeightedFace<Real>& upper, bool is_swapped) {
  const auto phase = [&](std::size_t k) {
    const auto through = [&](const WeightedFace<Real>& face) {
      return weighted_flux(phase_of(face.flux, k), phase_of(face.state, k), face.u[k], face.p[k], face.area,
                           face.through[k]);
    };
    return difference(through(upper), 1.0, through(lower));
  };
  const auto inside = [&](std::size_t k) {
    return std::pair(0.5 * (lower.area * phase_of(lower.state, k).u + upper.area * phase_of(upper.state, k).u),
                     0.5 * (lower.p[1 - k] + upper.p[1 - k]));
  };
  const auto [u2, p1] = is_swapped ? inside(0) : inside(1);
  return add_interior_terms<Real>({phase(0), phase(1)}, lower.state, upper.state, u2, p1);
}

/// The weight of each phase, and its work, over a cell. Gravity works on the mass fluxes, so kinetic, internal and
/// potential energy are kept together. `densities` are the `hydrostatic_densities` of `middle`, the mean of the faces'
/// states. What one phase bears of the other's weight is a drag, and does its work on both.
template <class Real>
Cell<Real> gravity_terms(const WeightedFace<Real>& lower, const WeightedFace<Real>& upper, const State<Real>& middle,
                         const std::array<Real, 2>& densities, double g_dx) {
  const Real drag_work = middle.phase1.alpha * (densities[0] - middle.phase1.rho) * middle.phase2.u;
  const auto phase = [&](std::size_t k) {
    const Real flow = 0.5 * (lower.area * phase_of(lower.flux, k).mass + upper.area * phase_of(upper.flux, k).mass);
    return Conserved<Real>{0, 0, g_dx * (phase_of(middle, k).alpha * densities[k]),
                           g_dx * (k == 0 ? flow + drag_work : flow - drag_work)};
  };
  return {phase(0), phase(1)};
}

template <class Real>
State<Real> mean_of(const State<Real>& a, const State<Real>& b) {
  const auto phase = [](const PhaseState<Real>& x, const PhaseState<Real>& y) {
    return PhaseState<Real>{0.5 * (x.alpha + y.alpha), 0.5 * (x.rho + y.rho), 0.5 * (x.tau + y.tau), 0.5 * (x.u + y.u),
                            0.5 * (x.p + y.p),         0.5 * (x.e + y.e),     0.5 * (x.c + y.c)};
  };
  return {phase(a.phase1, b.phase1), phase(a.phase2, b.phase2)};
}

}  // namespace bnlab
