// The passes that add up, for each cell, what its two faces and its inside do to it.
#pragma once

#include "kernels/duct_passes.hpp"
#include "kernels/plane_passes.hpp"

namespace bnlab {

/// F-(out) - F+(in).
template <class Real>
Cell<Real> net_flux(CellFaces faces, Index i) {
  return difference(load_cell<Real>(faces.out, i), 1.0, load_cell<Real>(faces.in.from(cell_columns), i));
}

/// The same for one phase.
template <class Real>
Conserved<Real> net_flux(CellFaces faces, Index phase, Index i) {
  const auto [in, out] = faces.at(phase, i);
  return difference(load_conserved<Real>(out, 0), 1.0, load_conserved<Real>(in.from(cell_columns), 0));
}

// These write each cell's residual. A plane knows its time step beforehand, so there they write the new cells at once,
// and return what `write_plane_cells` does.

template <class Real>
bool write_tube_residuals(const Sweep& sweep, Range cells, auto residual) {
  write_cells<Real>(sweep.next, cells, [=](Index j) { return residual(j - cells.first); });
  return false;
}

template <class Real>
[[gnu::flatten]] bool write_outcome(const Sweep& sweep, Range cells, CellFaces faces, auto duct, auto residual) {
  if (!sweep.method.is_of_plane()) return write_tube_residuals<Real>(sweep, cells, residual);
  Scratch<cell_columns> block;
  const BlockColumns kept = block.columns();
  for (Index i = 0; i < cells.size(); i += lanes<Real>) store_cell(kept, i, residual(i));
  return write_plane_cells<Real>(sweep, cells, faces, duct, [=](Index phase, Index i) {
    return load_conserved<Real>(kept.from(phase * conserved_columns), i);
  });
}

/// Where both faces of a cell see its own state.
template <class Real>
[[gnu::noinline]] bool write_flat_residuals(const Sweep& sweep, Range cells, CellFaces faces) {
  if (!sweep.method.is_of_plane())
    return write_tube_residuals<Real>(sweep, cells, [=](Index i) { return net_flux<Real>(faces, i); });
  return write_plane_cells<Real>(sweep, cells, faces, nullptr,
                                 [=](Index phase, Index i) { return net_flux<Real>(faces, phase, i); });
}

/// About an axis, a fluid that is uniform and does not move outward stays as it is, and not only to rounding: so it may
/// be skipped. The wall's force on it goes uncounted, which a plane can afford, as its radial momentum is not
/// conserved.
template <class Real>
Mask<Real> rests_about_axis(const Cell<Real>& in, const Cell<Real>& out) {
  return equal(in, out) && in.phase1.mass == 0 && in.phase2.mass == 0;
}

template <class Real>
bool write_duct_residuals(const Sweep& sweep, Range cells, const Reconstruction& states, CellFaces faces,
                          double* pushes) {
  const Duct& duct = *sweep.method.duct;
  const bool about_axis = sweep.method.is_of_plane() && duct.gravity() == 0;
  // The mean of a sharpened cell's two faces is not its own fraction, and would not give the mixture's weight.
  const bool by_centre = sweep.method.sharpen && duct.one_weight();
  const BlockColumns weighed_left = by_centre ? states.centre : states.at_left;
  const BlockColumns weighed_right = by_centre ? states.centre : states.at_right;
  return write_outcome<Real>(
      sweep, cells, faces, states.duct.shifted(states.margin), [=, one_weight = duct.one_weight()](Index i) {
        const Index own = i + states.margin;
        const Cell<Real> in = load_cell<Real>(faces.in.from(cell_columns), i);
        const Cell<Real> out = load_cell<Real>(faces.out, i);
        auto [residual, push] =
            duct_residual(in, out, load_state<Real>(states.at_left, own), load_state<Real>(states.at_right, own),
                          load_duct<Real>(states.duct, own), load_state<Real>(weighed_left, own),
                          load_state<Real>(weighed_right, own), one_weight);
        if (about_axis) {
          const Mask<Real> rests = rests_about_axis(in, out);
          residual = select_cell<Real>(rests, {{0, 0, 0, 0}, {0, 0, 0, 0}}, residual);
          push = select(rests, Real(0), push);
        }
        store(pushes + i, load<Real>(states.duct[Duct::mean_area] + own) * push);
        return residual;
      });
}

template <class Real>
[[gnu::flatten]] void interior_pass(BlockColumns at_left, BlockColumns at_right, Index count, BlockColumns terms) {
  for (Index i = 0; i < count; i += lanes<Real>) {
    const Cell<Real> none{{0, 0, 0, 0}, {0, 0, 0, 0}};
    store_conserved(terms, i,
                    add_interior_terms(none, load_state<Real>(at_left, i), load_state<Real>(at_right, i)).phase1);
  }
}

/// Where they see different ones. In a duct, `pushes` takes the force of the walls and of gravity on each cell.
template <class Real>
[[gnu::noinline]] bool write_residuals(const Sweep& sweep, Range cells, const Reconstruction& states, CellFaces faces,
                                       double* pushes) {
  if (sweep.method.duct != nullptr) return write_duct_residuals<Real>(sweep, cells, states, faces, pushes);
  const BlockColumns at_left = states.at_left.shifted(states.margin);
  const BlockColumns at_right = states.at_right.shifted(states.margin);
  const auto with_inside = [=](const Cell<Real>& net, Index i) {
    return add_interior_terms(net, load_state<Real>(at_left, i), load_state<Real>(at_right, i));
  };
  if (!sweep.method.is_of_plane())
    return write_tube_residuals<Real>(sweep, cells, [=](Index i) { return with_inside(net_flux<Real>(faces, i), i); });
  Scratch<conserved_columns> block;
  const BlockColumns inside = block.columns();  // phase 1's terms, whose opposites are phase 2's
  interior_pass<Real>(at_left, at_right, cells.size(), inside);
  return write_plane_cells<Real>(sweep, cells, faces, nullptr, [=](Index phase, Index i) {
    Conserved<Real> terms = load_conserved<Real>(inside, i);
    terms.mass = 0;
    return difference(net_flux<Real>(faces, phase, i), phase == 0 ? -1.0 : 1.0, terms);
  });
}

}  // namespace bnlab
