// The pass that solves the Riemann problem at each face of a block.
#pragma once

#include <algorithm>

#include "kernels/godunov_faces.hpp"
#include "kernels/relaxation_faces.hpp"
#include "kernels/repairs.hpp"
#include "kernels/sided_faces.hpp"
#include "riemann/hllc.hpp"
#include "riemann/rusanov.hpp"

namespace bnlab {

struct Extremes {
  double lowest, highest;
};

template <class Real>
Extremes extremes(BlockColumns column, Index count) {
  pad<Real>(column, 1, count);
  Real lowest = infinity;
  Real highest = -infinity;
  for (Index i = 0; i < count; i += lanes<Real>) {
    const Real value = load<Real>(column[0] + i);
    lowest = min(lowest, value);
    highest = max(highest, value);
  }
  const auto low = lanes_of(lowest);
  const auto high = lanes_of(highest);
  return {*std::min_element(low.begin(), low.end()), *std::max_element(high.begin(), high.end())};
}

template <class Real>
FaceSummary flux_pass(const Method& method, const Faces& faces) {
  faces.upcoming.fetch(faces.count);
  switch (method.scheme) {
    case Scheme::relaxation: relax_faces<Real>(faces, method.flux); break;
    case Scheme::sided: sided_faces<Real>(faces, method.flux); break;
    case Scheme::rusanov: solve_faces<Real, rusanov_flux<Real>>(faces, method.flux); break;
    case Scheme::hllc: solve_faces<Real, hllc_flux<Real>>(faces, method.flux); break;
    case Scheme::godunov: solve_godunov_faces(faces, method.flux); break;
  }
  FaceSummary summary;
  Extremes speeds = extremes<Real>(faces.fluxes.from(speed_column), faces.count);
  if (speeds.lowest < 0) {
    fall_back_to_relaxation(faces, method.flux, summary);
    speeds = extremes<Real>(faces.fluxes.from(speed_column), faces.count);
  }
  summary.speed = speeds.highest;
  if (method.is_of_plane()) return summary;  // whose totals must wait for the motion across
  summary.inflow = totals(load_cell<double>(faces.fluxes.from(cell_columns), 0));
  summary.outflow = totals(load_cell<double>(faces.fluxes, faces.count - 1));
  return summary;
}

}  // namespace bnlab
