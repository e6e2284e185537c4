// The formulas that a cell of any shape needs before the grid's slopes can serve it.
#pragma once

#include <span>

#include "numerics/gravity.hpp"
#include "numerics/rotation.hpp"

namespace bnlab {

inline double cross(const Vector<double, 2>& a, const Vector<double, 2>& b) { return a[0] * b[1] - a[1] * b[0]; }

/// The change of a variable over the step `to` is taken as the sum of `shares` times its changes over the `steps` to
/// the neighbours. They go to the two that lie nearest on either side of that direction. None is negative, so an
/// extremum stays one, and the sum is exact for a linear field. Without such a pair, the best aligned neighbour stands
/// alone.
void interpolation_shares(std::span<const Vector<double, 2>> steps, const Vector<double, 2>& to,
                          std::span<double> shares);

/// How one phase differs in its mirror image beyond a wall, with u along the normal and v along the wall.
struct ImageChange {
  double rho, u, v, p;
};

/// A plain mirror image has no gradient of pressure across the wall, and so is of first order on a curved one. There
/// the pressure bears the turning of a fluid of this `density`, dp/dn = density v^2 curvature, and v changes so as to
/// keep the total enthalpy (Dadone and Grossman's curvature-corrected symmetry, recalled). `bend` is the curvature
/// times the distance to the image, and `tilt` the angle between the face and the true wall beside the centroid.
inline ImageChange image_in_wall(const PhaseState<double>& phase, double v, double density, double bend, double tilt) {
  ImageChange change{0, -2 * (phase.u + v * tilt), -v * bend, 0};
  const double most = 0.25 * modulus_of(phase);
  add_pressure(change, clamped(density * v * v * bend, -most, most), phase.c);
  return change;
}

}  // namespace bnlab
