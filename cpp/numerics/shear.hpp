// The velocity v across a line. It acts on nothing along the line, and rides on its phase's mass flux.
#pragma once

#include "numerics/limiters.hpp"

namespace bnlab {

/// The mean v of the mass that leaves a cell through one face, which is the `share` of its mass nearest to that face.
/// `behind` is the neighbour on the far side.
template <class Limit, class Real>
Real leaving_velocity(const Real& behind, const Real& here, const Real& ahead, const Real& share) {
  return here + 0.5 * max(Real(0), 1 - share) * Limit::contact(here - behind, ahead - here);
}

/// The mass that crosses a face in a unit of time, and by how much its v exceeds the cell's.
template <class Real>
struct Stream {
  Real flux, excess;
};

template <class Real>
struct Mixing {
  Real change;   ///< Of v.
  Real heating;  ///< The kinetic energy that is lost, as a flux. At first order it is never negative.
};

/// Momentum has the flux (mass flux) v, and energy (mass flux) v^2/2. In the cell's own frame a uniform v stays so to
/// the bit. `dilution` is dt/dx over the cell's new mass.
template <class Real>
Mixing<Real> mixed(const Stream<Real>& in, const Stream<Real>& out, const Real& dilution) {
  const Real brought = in.flux * in.excess;
  const Real taken = out.flux * out.excess;
  const Real change = (brought - taken) * dilution;
  return {change, 0.5 * ((brought * in.excess - taken * out.excess) - (brought - taken) * change)};
}

}  // namespace bnlab
