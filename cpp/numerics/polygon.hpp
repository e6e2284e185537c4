// The formulas that a cell of any shape needs before the grid's slopes can serve it.
#pragma once

#include <span>
#include <vector>

#include "mesh/segments.hpp"
#include "numerics/gravity.hpp"
#include "numerics/rotation.hpp"

namespace bnlab {

/// From a cell's centroid to a neighbour's, across a side of some area.
struct Link {
  Vertex step;
  double area;
};

/// Each neighbour's share in the gradient: the sum of these times the changes to the neighbours fits those by least
/// squares, with the weights area / distance. If all lie in one line or plane, so does the gradient.
std::vector<Vertex> gradient_shares(std::span<const Link> links);

struct AxisShares {
  std::vector<std::array<double, 2>> shares;  ///< By neighbour: behind and ahead.
  double lopsided;                            ///< 0 if the neighbours lie in opposite pairs, and 1 for a simplex.
};

/// Each neighbour's share in the changes over one `width` behind and ahead along an axis, which a limiter compares.
/// They are the gradient's, -G and G, plus what the fit leaves over, summed by |G|. A linear field leaves nothing. The
/// sum is raised until hardly a share is negative, so that the limiter finds an extremum or the foot of a jump. Among
/// squares these are the changes to the two true neighbours.
AxisShares shares_along(std::span<const Link> links, std::span<const Vertex> gradient, std::size_t axis, double width);

/// Where a limiter clips a `lopsided` cell, that cell's value is off by a part of its slope, which makes the limiter
/// clip its neighbours: a noise of first order that feeds itself. So what the fit leaves over counts in full only if it
/// is as large as the gradient, as at a jump or an extremum. This is the share of it to take back. Both are summed over
/// the axes.
template <class Real>
Real smoothness(const Real& lopsided, const Real& left_over, const Real& central) {
  return lopsided * (1 - square(left_over / (max(central, left_over) + 1e-300)));
}

/// A shock crosses lopsided cells in a zigzag. Each kink sheds a streak, and ahead of a blunt body those grow into
/// vortices that push the shock forward. So all their sides get this many times the diffusion of
/// numerics/tangential.hpp, which is as much as is stable,
inline constexpr double lopsided_diffusion = 2;

/// and their slopes keep this share: none where the pressure has a `range` of rho c^2 / 2 over the neighbours.
template <class Real>
Real slope_in_shock(const Real& sensor, const Real& range, const PhaseState<Real>& cell) {
  return select(sensor > 0, 1 - sensor * min(2 * range / modulus_of(cell), Real(1)), Real(1));
}

/// A gradient from the four neighbours of a tetrahedron is unstable: small waves grow by e in under half the time that
/// sound takes to cross it. So a tetrahedron, and a pyramid, takes the mean of its own limited gradient and its
/// neighbours', which is still exact for a linear field. That may be this many times as steep as its own, so a slope
/// that a shock or a surface has flattened stays flat. Such cells get no correction of slow flow, which would unsettle
/// them again, and which they hardly need: among them a flow has room to pass every face without a jump.
inline constexpr double averaged_growth = 2;

/// By what share a linear field may pass the range of the neighbours at the end of the step `to`: from 0, if that lies
/// between the centroid and two neighbours, or in space three, up to 1.
double overreach_at(std::span<const Link> links, const Vertex& to, std::size_t dimensions);

/// How one phase differs in its mirror image beyond a wall, with u along the normal and v and w along the wall.
struct ImageChange {
  double rho, u, v, p;
  double w = 0;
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
