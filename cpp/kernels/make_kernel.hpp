// The passes in order, for one lane type. Each file in kernels/isa instantiates this with its own.
#pragma once

#include "kernels/cell_passes.hpp"
#include "kernels/flux_pass.hpp"
#include "kernels/plane_passes.hpp"
#include "kernels/source_pass.hpp"
#include "kernels/state_passes.hpp"
#include "kernels/step_faces.hpp"
#include "kernels/tile_passes.hpp"

namespace bnlab {

/// The next block's cells, and the place for this block's results.
inline Upcoming upcoming(const Sweep& sweep, Range cells) {
  if (!outgrows_cache(sweep.state.stride) || cells.last + 2 * block_span > sweep.state.stride) return {};
  return {sweep.state.shifted(cells.last), sweep.next.shifted(cells.first)};
}

/// F-(i + 1) - F+(i), for the cell between a block's faces i and i + 1.
template <class Real>
Cell<Real> net_flux(BlockColumns fluxes, Index i) {
  return difference(load_cell<Real>(fluxes, i + 1), 1.0, load_cell<Real>(fluxes.from(cell_columns), i));
}

template <class Real>
FaceSummary first_order_residuals(const Sweep& sweep, Range cells) {
  Scratch<state_columns> state_block;
  Scratch<face_columns> face_block;
  const BlockColumns states = state_block.columns();
  const BlockColumns fluxes = face_block.columns();

  states_pass<Real>(sweep.method.flux.laws, sweep.state, cells.widened(1), states);
  pad<Real>(states, state_columns, cells.size() + 2);
  FaceSummary summary =
      flux_pass<Real>(sweep.method, {states, states.shifted(1), fluxes, cells.size() + 1, upcoming(sweep, cells)});
  write_cells<Real>(sweep.next, cells, [=](Index j) { return net_flux<Real>(fluxes, j - cells.first); });
  shear_passes<Real>(sweep, cells, fluxes, summary);
  return summary;
}

template <class Real>
void write_duct_residuals(const Sweep& sweep, Range cells, const Reconstruction& states, const Faces& faces,
                          FaceSummary& summary) {
  const Duct& duct = *sweep.method.duct;
  solve_step_faces(sweep.method, faces, cells.first, flux_pass<Real>, summary);
  Scratch<1> push_block;
  double* const pushes = push_block.columns()[0];
  // The mean of a sharpened cell's two faces is not its own fraction, and would not give the mixture's weight.
  const bool by_centre = sweep.method.sharpen && duct.one_weight();
  const BlockColumns weighed_left = by_centre ? states.centre : states.at_left;
  const BlockColumns weighed_right = by_centre ? states.centre : states.at_right;
  write_cells<Real>(sweep.next, cells, [=, one_weight = duct.one_weight()](Index j) {
    const Index i = j - cells.first;
    const auto [residual, push] =
        duct_residual(load_cell<Real>(faces.fluxes.from(cell_columns), i), load_cell<Real>(faces.fluxes, i + 1),
                      load_state<Real>(states.at_left, i + 1), load_state<Real>(states.at_right, i + 1),
                      load_duct<Real>(states.duct, i + 1), load_state<Real>(weighed_left, i + 1),
                      load_state<Real>(weighed_right, i + 1), one_weight);
    store(pushes + i, push);
    return residual;
  });
  const double* const volumes = states.duct[Duct::mean_area] + 1;
  for (Index i = 0; i < cells.size(); ++i) summary.push += volumes[i] * pushes[i];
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
  if (sweep.first_order_face != nullptr) keep_first_order(states, sweep.first_order_face + cells.first);
  pad<Real>(states.at_left, state_columns, states.count);
  pad<Real>(states.at_right, state_columns, states.count - 1);

  const Faces faces{states.at_right, states.at_left.shifted(1), fluxes, cells.size() + 1, upcoming(sweep, cells)};
  FaceSummary summary = flux_pass<Real>(sweep.method, faces);
  summary.flattened_cells = flattened;
  if (duct != nullptr) {
    write_duct_residuals<Real>(sweep, cells, states, faces, summary);
  } else {
    write_cells<Real>(sweep.next, cells, [=](Index j) {
      const Index i = j - cells.first;
      return add_interior_terms(net_flux<Real>(fluxes, i), load_state<Real>(states.at_left, i + 1),
                                load_state<Real>(states.at_right, i + 1));
    });
  }
  shear_passes<Real>(sweep, cells, fluxes, summary);
  return summary;
}

template <class Real>
FaceSummary residuals(const Sweep& sweep, Range cells) {
  return sweep.method.reach() == 1 && sweep.method.duct == nullptr ? first_order_residuals<Real>(sweep, cells)
                                                                   : reconstructed_residuals<Real>(sweep, cells);
}

template <class Real>
constexpr Kernel make_kernel(std::string_view name) {
  static_assert(lanes<Real> <= widest_pack && block_span % lanes<Real> == 0);
  return {name,       is_uniform<Real>, residuals<Real>, update<Real>, all_admissible<Real>, source_pass<Real>,
          turn<Real>, turn_back<Real>,  gather<Real>,    scatter<Real>};
}

}  // namespace bnlab
