// The passes that a plane adds to a line. One thread has the whole line, and a block starts on a whole pack, so a last
// pack may run over into cells that are written later, or into the padding.
#pragma once

#include "kernels/block.hpp"
#include "numerics/duct.hpp"
#include "numerics/shear.hpp"

namespace bnlab {

/// One phase's v at `count` faces, from upwind. `v` and `mass` start at the cell on the right of the first face.
template <class Real, class Limit>
[[gnu::flatten]] void upwind_pass(const double* v, const double* mass, const double* flux, double ratio, Index count,
                                  double* at_face) {
  for (Index i = 0; i < count; i += lanes<Real>) {
    const Real through = load<Real>(flux + i);
    const Mask<Real> forward = through > 0;
    const auto upwind = [&](const double* column, Index if_forward, Index if_not) {
      return select(forward, load<Real>(column + i + if_forward), load<Real>(column + i + if_not));
    };
    if constexpr (std::is_void_v<Limit>) {
      store(at_face + i, upwind(v, -1, 0));
    } else {
      store(at_face + i, leaving_velocity<Limit>(upwind(v, -2, 1), upwind(v, -1, 0), upwind(v, 0, -1),
                                                 ratio * abs(through) / upwind(mass, -1, 0)));
    }
  }
}

template <class Real>
constexpr auto upwind_pass_for(const Method& method) {
  if (method.order == 1) return upwind_pass<Real, void>;
  if (method.limiter == Limiter::mc) return upwind_pass<Real, MonotonisedCentral>;
  return method.limiter == Limiter::minmod ? upwind_pass<Real, Minmod> : upwind_pass<Real, VanLeer>;
}

/// Writes one phase's new v, and adds the heat of its mixing to the residual of its energy.
template <class Real>
[[gnu::flatten]] void shear_pass(const Sweep& sweep, Range cells, BlockColumns fluxes, Index phase,
                                 FaceSummary& summary) {
  const Index own = phase * conserved_columns;
  const double* const v = sweep.state[across_column + phase] + cells.first;
  const double* const mass = sweep.state[own + mass_column] + cells.first;
  const double* const flux = fluxes[own + mass_column];
  const Index count = cells.size();
  Scratch<1> face_block;
  double* const at_face = face_block.columns()[0];
  pad<Real>(fluxes.from(own + mass_column), 1, count + 1);
  upwind_pass_for<Real>(sweep.method)(v, mass, flux, sweep.ratio, count + 1, at_face);
  for (Index i = 0; sweep.first_order_face != nullptr && i <= count; ++i) {
    if (sweep.first_order_face[cells.first + i] != 0) at_face[i] = v[flux[i] > 0 ? i - 1 : i];
  }
  pad<Real>(face_block.columns(), 1, count + 1);

  double* const next_v = sweep.next[across_column + phase] + cells.first;
  double* const residual = sweep.next[own + energy_column] + cells.first;
  const Columns duct = sweep.method.duct != nullptr ? sweep.method.duct->columns().shifted(cells.first) : Columns{};
  for (Index i = 0; i < count; i += lanes<Real>) {
    const Real here = load<Real>(v + i);
    const auto stream = [&](Index face, Index weight) {
      const Real through = load<Real>(flux + face);
      return Stream<Real>{duct.data != nullptr ? through * load<Real>(duct[weight] + i) : through,
                          load<Real>(at_face + face) - here};
    };
    const Mixing<Real> mixing =
        mixed(load<Real>(mass + i), stream(i, Duct::left_weight), stream(i + 1, Duct::right_weight), sweep.ratio);
    store(next_v + i, here + mixing.change);
    store(residual + i, load<Real>(residual + i) - mixing.heating);
  }
  for (const auto& [through, face] : {std::pair(&summary.inflow, Index{0}), {&summary.outflow, count}}) {
    through->across += flux[face] * at_face[face];
    through->energy += 0.5 * flux[face] * square(at_face[face]);
  }
}

template <class Real>
void shear_passes(const Sweep& sweep, Range cells, BlockColumns fluxes, FaceSummary& summary) {
  for (Index phase = 0; phase < 2 && sweep.method.columns == plane_columns; ++phase) {
    shear_pass<Real>(sweep, cells, fluxes, phase, summary);
  }
}

template <class Real>
[[gnu::flatten]] void turn(Columns line, Index cells) {
  for (Index j = 0; j < cells; j += lanes<Real>) store_plane_cell(line, j, turned(load_plane_cell<Real>(line, j)));
}

template <class Real>
[[gnu::flatten]] void turn_back(Columns before, Columns after, Index cells) {
  for (Index j = 0; j < cells; j += lanes<Real>) {
    const PlaneCell<Real> start = load_plane_cell<Real>(before, j);
    const PlaneCell<Real> end = load_plane_cell<Real>(after, j);
    const Mask<Real> same = equal(start.along, end.along) && start.v1 == end.v1 && start.v2 == end.v2;
    if (!all(same)) store_plane_cell(after, j, turned(end));
    store(after[fraction_column] + j, select(same, Real(unchanged), end.along.phase1.alpha));
  }
}

}  // namespace bnlab
