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
  const BlockColumns fluxes = faces.fluxes.from(phase * conserved_columns);
  for (Index i = 0, count = faces.count; i < count; i += lanes<Real>) {
    const Real through = load<Real>(fluxes.shifted(i)[mass_column]);
    const auto upwind = [&](const auto& cells, std::size_t place) {
      return select(through > 0, load<Real>(cells[place] + i), load<Real>(cells[3 - place] + i));
    };
    Real at_face = upwind(v, 1);
    if constexpr (!std::is_void_v<Limit>) {
      at_face = leaving_velocity<Limit>(upwind(v, 0), at_face, upwind(v, 2), ratio * abs(through) / upwind(mass, 1));
    }
    store(fluxes.shifted(i)[carried_column], at_face);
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
    const BlockColumns own = faces.fluxes.from(phase * conserved_columns);
    for (Index i = 0; marks != nullptr && i < faces.count; ++i) {
      if (marks[i] != 0) own[carried_column][i] = around[own[mass_column][i] > 0 ? 1 : 2][across_column + phase][i];
    }
  }
}

/// One phase of a plane's cell, but for its fraction, which goes with the other's.
template <class Real>
struct Carried {
  Real mass, momentum, energy, v;

  static Carried from(Columns cells, Index phase, Index i) {
    const Conserved<Real> own = load_conserved<Real>(cells.from(phase * conserved_columns), i);
    return {own.mass, own.momentum, own.energy, load<Real>(cells[across_column + phase] + i)};
  }

  void write(Columns cells, Index phase, Index i) const {
    const Columns own = cells.from(phase * conserved_columns);
    store(own[mass_column] + i, mass);
    store(own[momentum_column] + i, momentum);
    store(own[energy_column] + i, energy);
    store(cells[across_column + phase] + i, v);
  }

  /// `u` is momentum over mass.
  [[nodiscard]] Carried turned(const Real& u) const {
    const Conserved<Real> next = redirected<Real>({0, mass, momentum, energy}, u, v);
    return {mass, next.momentum, next.energy, u};
  }

  /// Turned back. Where a column's step has left it as it was at the `start`, it takes what the `row` has, since two
  /// turns would round it.
  [[nodiscard]] Carried returned(const Real& u, const Carried& start, Columns row, Index phase, Index i) const {
    Carried next = turned(u);
    Mask<Real> same = mass == start.mass && energy == start.energy;
    if (!any(same)) return next;
    const Carried old = from(row, phase, i);
    const Carried seen = old.turned(old.momentum / old.mass);  // in a repair the row may hold the first attempt instead
    same = same && mass == seen.mass && momentum == seen.momentum && energy == seen.energy && v == seen.v;
    return {mass, select(same, old.momentum, next.momentum), select(same, old.energy, next.energy),
            select(same, old.v, next.v)};
  }
};

/// One phase after the step, and turned back if it came from a `row`. `duct` is its columns, or nullptr.
template <class Real>
Carried<Real> sheared(const Carried<Real>& start, const Conserved<Real>& residual, CellFaces faces, auto duct,
                      Columns row, Index phase, Index i, double ratio) {
  const auto stream = [&](BlockColumns face, [[maybe_unused]] Index weight) {
    Real through = load<Real>(face[mass_column]);
    if constexpr (!std::is_null_pointer_v<decltype(duct)>) through = through * load<Real>(duct[weight] + i);
    return Stream<Real>{through, load<Real>(face[carried_column]) - start.v};
  };
  const auto [in, out] = faces.at(phase, i);
  const Real mass = start.mass - ratio * residual.mass;
  const Real per_mass = 1 / mass;
  const Mixing<Real> mixing = mixed(stream(in, Duct::left_weight), stream(out, Duct::right_weight), ratio * per_mass);
  const Carried<Real> end{mass, start.momentum - ratio * residual.momentum,
                          start.energy - ratio * (residual.energy - mixing.heating), start.v + mixing.change};
  return row.data == nullptr ? end : end.returned(end.momentum * per_mass, start, row, phase, i);
}

/// Writes the new cells of a plane, given the `residuals` of the pack at each i. A phase at a time fits the registers.
/// Returns true only if all are admissible, which it can tell on the way for the commonest laws.
template <class Real>
[[gnu::flatten]] bool write_plane_cells(const Sweep& sweep, Range cells, CellFaces faces, auto duct, auto residuals) {
  const Columns state = sweep.state.shifted(cells.first);
  const Columns next = sweep.next.shifted(cells.first);
  const Columns row = sweep.unturned;
  const double ratio = sweep.ratio;
  for (Index i = 0; i < cells.size(); i += lanes<Real>) {
    const auto fraction = [&](Index phase) {
      return load<Real>(state[phase * conserved_columns] + i) - ratio * residuals(phase, i).alpha;
    };
    Real alpha1 = fraction(0);
    Real alpha2 = fraction(1);
    saturate(alpha1, alpha2);
    store(next[0] + i, alpha1);
    store(next[conserved_columns] + i, alpha2);
  }
  const Laws& laws = sweep.method.flux.laws;
  const bool can_tell = as_nasg(laws.phase1) != nullptr && as_nasg(laws.phase2) != nullptr;
  Mask<Real> good = Real(0) < Real(can_tell ? 1 : 0);
  for (Index phase = 0; phase < 2; ++phase) {
    const Nasg gas = can_tell ? *as_nasg(phase == 0 ? laws.phase1 : laws.phase2) : Nasg{};
    for (Index i = 0; i < cells.size(); i += lanes<Real>) {
      const Carried<Real> start = Carried<Real>::from(state, phase, i);
      sheared(start, residuals(phase, i), faces, duct, row, phase, i, ratio).write(next, phase, i);
    }
    // Apart, or each pack would be one chain too long for the processor to look past.
    for (Index i = 0; i < cells.size(); i += lanes<Real>) {
      good = good && plainly_admissible<Real>(gas, load_conserved<Real>(next.from(phase * conserved_columns), i));
    }
  }
  reset_energies<Real>(laws, sweep.next, cells);
  return all(good);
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
