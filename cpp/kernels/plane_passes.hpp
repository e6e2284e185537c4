// The passes that a plane adds to a line. One thread has all their cells, which start on a whole pack, so a last pack
// may run over into cells that are written later, or into the padding.
#pragma once

#include "kernels/cell_passes.hpp"
#include "kernels/rank.hpp"
#include "numerics/duct.hpp"
#include "numerics/shear.hpp"

namespace bnlab {

/// One phase's v at each face, from upwind.
template <class Real, class Limit>
[[gnu::flatten]] void upwind_pass(const Stencil& around, const Faces& faces, Index phase, double ratio) {
  const auto column = [&](Index k) { return std::array{around[0][k], around[1][k], around[2][k], around[3][k]}; };
  const auto v = column(across_column + phase);
  const auto mass = column(phase * conserved_columns + mass_column);
  const BlockColumns fluxes = faces.fluxes;
  for (Index i = 0, count = faces.count; i < count; i += lanes<Real>) {
    const Real through = load<Real>(fluxes[phase * conserved_columns + mass_column] + i);
    const auto upwind = [&](const auto& cells, std::size_t place) {
      return select(through > 0, load<Real>(cells[place] + i), load<Real>(cells[3 - place] + i));
    };
    Real at_face = upwind(v, 1);
    if constexpr (!std::is_void_v<Limit>) {
      at_face = leaving_velocity<Limit>(upwind(v, 0), at_face, upwind(v, 2), ratio * abs(through) / upwind(mass, 1));
    }
    store(fluxes[carried_column + phase] + i, at_face);
  }
}

template <class Real>
constexpr auto upwind_pass_for(const Method& method) {
  if (method.order == 1) return upwind_pass<Real, void>;
  if (method.limiter == Limiter::mc) return upwind_pass<Real, MonotonisedCentral>;
  return method.limiter == Limiter::minmod ? upwind_pass<Real, Minmod> : upwind_pass<Real, VanLeer>;
}

/// Fills the carried columns of faces that are solved. `marks` are those that must stay at first order, or null.
template <class Real>
void carry_across(const Method& method, const Stencil& around, const Faces& faces, double ratio,
                  const std::uint8_t* marks) {
  for (Index phase = 0; phase < 2; ++phase) {
    upwind_pass_for<Real>(method)(around, faces, phase, ratio);
    const double* const flux = faces.fluxes[phase * conserved_columns + mass_column];
    for (Index i = 0; marks != nullptr && i < faces.count; ++i) {
      if (marks[i] != 0)
        faces.fluxes[carried_column + phase][i] = around[flux[i] > 0 ? 1 : 2][across_column + phase][i];
    }
  }
}

/// One phase's part in the step of a plane's cell: its new v, and the heat of its mixing, which goes into its residual.
template <class Real>
Real sheared(const Real& v, const Real& mass, Conserved<Real>& residual, CellFaces faces, auto duct, Index phase,
             Index i, double ratio) {
  const auto stream = [&](BlockColumns face, [[maybe_unused]] Index weight) {
    Real through = load<Real>(face[phase * conserved_columns + mass_column] + i);
    if constexpr (!std::is_null_pointer_v<decltype(duct)>) through = through * load<Real>(duct[weight] + i);
    return Stream<Real>{through, load<Real>(face[carried_column + phase] + i) - v};
  };
  const Mixing<Real> mixing =
      mixed(mass, stream(faces.in, Duct::left_weight), stream(faces.out, Duct::right_weight), ratio);
  residual.energy = residual.energy - mixing.heating;
  return v + mixing.change;
}

/// Where a column's step has changed nothing, puts back the cells that the `row` had, since two turns would round them.
/// It takes copies, so that the caller's can stay in registers.
template <class Real>  // NOLINTNEXTLINE(performance-unnecessary-value-param)
[[gnu::noinline, gnu::flatten]] void store_turned_back(PlaneCell<Real> cell, Mask<Real> doubt, Columns row,
                                                       Columns next, Index i) {
  const PlaneCell<Real> old = load_plane_cell<Real>(row, i);
  store_plane_cell(next, i, select_cell(doubt && equal(turned(old), cell), old, turned(cell)));
}

/// Writes the new cells of a plane, given the residual `along(i)` of each. `duct` is its columns, or nullptr.
template <class Real, class Residual>
[[gnu::flatten]] void write_plane_cells(const Sweep& sweep, Range cells, CellFaces faces, auto duct, Residual along) {
  const Columns state = sweep.state.shifted(cells.first);
  const Columns next = sweep.next.shifted(cells.first);
  const Columns row = sweep.unturned;
  const double ratio = sweep.ratio;
  for (Index i = 0; i < cells.size(); i += lanes<Real>) {
    const auto [cell, v1, v2] = load_plane_cell<Real>(state, i);
    Cell<Real> residual = along(i);
    const Real next_v1 = sheared(v1, cell.phase1.mass, residual.phase1, faces, duct, 0, i, ratio);
    const Real next_v2 = sheared(v2, cell.phase2.mass, residual.phase2, faces, duct, 1, i, ratio);
    const PlaneCell<Real> end{updated(cell, ratio, residual), next_v1, next_v2};
    const Mask<Real> may_be_same =
        end.along.phase1.mass == cell.phase1.mass && end.along.phase1.energy == cell.phase1.energy;
    if (row.data == nullptr) {
      store_plane_cell(next, i, end);
    } else if (any(may_be_same)) {
      store_turned_back(end, may_be_same, row, next, i);
    } else {
      store_plane_cell(next, i, turned(end));
    }
  }
  reset_energies(sweep.method.flux.laws, sweep.next, cells);
}

/// What the motion across adds to the faces of a block of a row.
template <class Real>
void carry_along_row(const Sweep& sweep, Range cells, const Faces& faces, FaceSummary& summary) {
  if (!sweep.method.is_of_plane()) return;
  const Columns state = sweep.state.shifted(cells.first);
  carry_across<Real>(sweep.method, {state.shifted(-2), state.shifted(-1), state, state.shifted(1)}, faces, sweep.ratio,
                     sweep.first_order_face != nullptr ? sweep.first_order_face + cells.first : nullptr);
  summary.inflow = through_face(faces.fluxes, cell_columns, 0);
  summary.outflow = through_face(faces.fluxes, 0, cells.size());
}

}  // namespace bnlab
