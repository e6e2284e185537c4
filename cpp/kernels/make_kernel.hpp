// The passes in order, for one lane type. Each file in kernels/isa instantiates this with its own.
#pragma once

#include <numeric>

#include "kernels/cell_passes.hpp"
#include "kernels/flux_pass.hpp"
#include "kernels/plane_passes.hpp"
#include "kernels/rank_passes.hpp"
#include "kernels/residual_passes.hpp"
#include "kernels/source_pass.hpp"
#include "kernels/state_passes.hpp"
#include "kernels/step_faces.hpp"

namespace bnlab {

/// The next block's cells, and the place for this block's results.
inline Upcoming upcoming(const Sweep& sweep, Range cells) {
  if (sweep.upcoming.read.data != nullptr) return sweep.upcoming.shifted(cells.first);
  if (!outgrows_cache(sweep.state.stride) || cells.last + 2 * block_span > sweep.state.stride) return {};
  return {sweep.state.shifted(cells.last), sweep.next.shifted(cells.first)};
}

template <class Real>
FaceSummary first_order_residuals(const Sweep& sweep, Range cells) {
  Scratch<state_columns> state_block;
  Scratch<face_columns> face_block;
  const BlockColumns states = state_block.columns();
  const BlockColumns fluxes = face_block.columns();

  states_pass<Real>(sweep.method.flux.laws, sweep.state, cells.widened(1), states);
  pad<Real>(states, state_columns, cells.size() + 2);
  const Faces faces{states, states.shifted(1), fluxes, cells.size() + 1, upcoming(sweep, cells)};
  FaceSummary summary = flux_pass<Real>(sweep.method, faces);
  carry_along_row<Real>(sweep, cells, faces, summary);
  summary.are_admissible = write_flat_residuals<Real>(sweep, cells, {fluxes, fluxes.shifted(1)});
  return summary;
}

/// Where the two faces of a cell see different states: at second order, and in a duct.
template <class Real>
FaceSummary reconstructed_residuals(const Sweep& sweep, Range cells) {
  Scratch<state_columns> centre_block;
  Scratch<state_columns> left_block;
  Scratch<state_columns> right_block;
  Scratch<2 * background_columns> background_block;
  Scratch<face_columns> face_block;
  const BlockColumns centre = centre_block.columns();
  const BlockColumns fluxes = face_block.columns();
  Reconstruction states{centre.shifted(1), left_block.columns(), right_block.columns(), cells.size() + 2};

  states_pass<Real>(sweep.method.flux.laws, sweep.state, cells.widened(2), centre);
  pad<Real>(centre, state_columns, cells.size() + 4);
  const Duct* const duct = sweep.method.duct;
  if (duct != nullptr) {
    states.duct = duct->columns().shifted(cells.first - 1);
    states.backgrounds = background_block.columns().shifted(1);
    background_pass<Real>(states, duct->one_weight());
  }
  if (sweep.facing != nullptr) states.facing = sweep.facing + cells.first - 1;
  const int flattened = reconstruct<Real>(sweep.method, states, sweep.ratio);
  if (sweep.first_order_face != nullptr) {
    const std::uint8_t* const marks = sweep.first_order_face + cells.first;
    keep_first_order(states.centre, states.at_right, marks, cells.size() + 1);
    keep_first_order(states.centre.shifted(1), states.at_left.shifted(1), marks, cells.size() + 1);
  }
  pad<Real>(states.at_left, state_columns, states.count);
  pad<Real>(states.at_right, state_columns, states.count - 1);

  const Faces faces{states.at_right, states.at_left.shifted(1), fluxes, cells.size() + 1, upcoming(sweep, cells)};
  FaceSummary summary = flux_pass<Real>(sweep.method, faces);
  summary.flattened_cells = flattened;
  if (duct != nullptr) solve_step_faces(sweep.method, faces, cells.first, flux_pass<Real>, summary);
  carry_along_row<Real>(sweep, cells, faces, summary);
  Scratch<1> push_block;
  double* const pushes = push_block.columns()[0];
  summary.are_admissible = write_residuals<Real>(sweep, cells, states, {fluxes, fluxes.shifted(1)}, pushes);
  if (duct != nullptr) summary.push = std::accumulate(pushes, pushes + cells.size(), summary.push);
  return summary;
}

template <class Real>
FaceSummary residuals(const Sweep& sweep, Range cells) {
  return sweep.method.is_flat() ? first_order_residuals<Real>(sweep, cells)
                                : reconstructed_residuals<Real>(sweep, cells);
}

template <class Real>
constexpr Kernel make_kernel(std::string_view name) {
  static_assert(lanes<Real> <= widest_pack && block_span % lanes<Real> == 0);
  return {name,         is_uniform<Real>,     states_pass<Real>, residuals<Real>,
          update<Real>, all_admissible<Real>, source_pass<Real>, &rank_kernel<Real>};
}

}  // namespace bnlab
