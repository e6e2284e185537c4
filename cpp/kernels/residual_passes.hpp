// The passes that add up, for each cell, what its two faces and its inside do to it.
#pragma once

#include "kernels/cell_passes.hpp"
#include "kernels/duct_passes.hpp"

namespace bnlab {

/// F-(out) - F+(in).
template <class Real>
Cell<Real> net_flux(CellFaces faces, Index i) {
  return difference(load_cell<Real>(faces.out, i), 1.0, load_cell<Real>(faces.in.from(cell_columns), i));
}

/// Where both faces of a cell see its own state.
template <class Real>
[[gnu::noinline]] void write_flat_residuals(Columns next, Range cells, CellFaces faces) {
  write_cells<Real>(next, cells, [=](Index j) { return net_flux<Real>(faces, j - cells.first); });
}

template <class Real>
double write_duct_residuals(const Sweep& sweep, Range cells, const Reconstruction& states, CellFaces faces) {
  const Duct& duct = *sweep.method.duct;
  Scratch<1> push_block;
  double* const pushes = push_block.columns()[0];
  // The mean of a sharpened cell's two faces is not its own fraction, and would not give the mixture's weight.
  const bool by_centre = sweep.method.sharpen && duct.one_weight();
  const BlockColumns weighed_left = by_centre ? states.centre : states.at_left;
  const BlockColumns weighed_right = by_centre ? states.centre : states.at_right;
  write_cells<Real>(sweep.next, cells, [=, one_weight = duct.one_weight()](Index j) {
    const Index i = j - cells.first;
    const Index own = i + states.margin;
    const auto [residual, push] =
        duct_residual(load_cell<Real>(faces.in.from(cell_columns), i), load_cell<Real>(faces.out, i),
                      load_state<Real>(states.at_left, own), load_state<Real>(states.at_right, own),
                      load_duct<Real>(states.duct, own), load_state<Real>(weighed_left, own),
                      load_state<Real>(weighed_right, own), one_weight);
    store(pushes + i, push);
    return residual;
  });
  const double* const volumes = states.duct[Duct::mean_area] + states.margin;
  double push = 0;
  for (Index i = 0; i < cells.size(); ++i) push += volumes[i] * pushes[i];
  return push;
}

/// Where they see different ones. Returns the force of the walls and of gravity on the cells.
template <class Real>
[[gnu::noinline]] double write_residuals(const Sweep& sweep, Range cells, const Reconstruction& states,
                                         CellFaces faces) {
  if (sweep.method.duct != nullptr) return write_duct_residuals<Real>(sweep, cells, states, faces);
  const BlockColumns at_left = states.at_left.shifted(states.margin);
  const BlockColumns at_right = states.at_right.shifted(states.margin);
  write_cells<Real>(sweep.next, cells, [=](Index j) {
    const Index i = j - cells.first;
    return add_interior_terms(net_flux<Real>(faces, i), load_state<Real>(at_left, i), load_state<Real>(at_right, i));
  });
  return 0;
}

}  // namespace bnlab
