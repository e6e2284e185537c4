// The pass that forms one axis's residuals: the differences of the fluxes, and the terms inside each cell.
#pragma once

#include "kernels/kernel.hpp"
#include "numerics/residual.hpp"

namespace bnlab {

/// Sets or adds one axis's part of a pack's residuals.
template <class Real, std::size_t D>
struct ResidualWriter {
  const Balance& cells;
  Index i;
  Real lower_area = 1, upper_area = 1;  ///< The areas of the two faces.

  void put(double* to, const Real& value) const {
    if constexpr (D == 1) return store(to + i, value);
    store(to + i, cells.is_first ? cells.axis.scale * value : load<Real>(to + i) + cells.axis.scale * value);
  }

  /// With the fluxes of momentum along the two faces.
  void put_phase(std::size_t k, const Conserved<Real>& residual, const Vector<Real, 2>& lower,
                 const Vector<Real, 2>& upper) const {
    const std::size_t direction = D == 1 ? 0 : cells.axis.direction;
    put(cells.residuals[first_column_of(k) + mass_column], residual.mass);
    put(cells.residuals[momentum_column_of(k, direction)], residual.momentum);
    put(cells.residuals[first_column_of(k) + energy_column], residual.energy);
    for (std::size_t n = 1; n < D; ++n) {
      put(cells.residuals[momentum_column_of(k, rotated_component(direction, n))],
          upper_area * upper[n - 1] - lower_area * lower[n - 1]);
    }
  }

  /// A cell whose faces are wider than itself empties faster: 1.5 times at the centre of a sphere.
  void put_speed(const Real& lower, const Real& upper, bool is_weighted) const {
    const Real fastest = max(lower, upper);
    put(cells.speeds, is_weighted ? fastest * max(0.5 * (lower_area + upper_area), Real(1)) : fastest);
  }

  /// The force of the walls and of gravity: the residual of momentum, less that of the two fluxes.
  void put_force(const Real& lower, const Real& upper, const Real& residual) const {
    const Real net = upper_area * upper - lower_area * lower;
    store(cells.forces + i, cells.axis.metric<Real>(mean_area, i) * (net - residual));
  }
};

template <class Real>
WeightedFace<Real> load_face(const Balance& cells, bool is_upper, Index i, const Cell<Real>& flux) {
  const BlockColumns states = is_upper ? cells.states.upper : cells.states.lower;
  const State<Real> state = load_state<Real>(states, i);
  const Real area = cells.axis.metric<Real>(is_upper ? upper_area : lower_area, i);
  WeightedFace<Real> face{flux,        state, area, {state.phase1.u, state.phase2.u}, {state.phase1.p, state.phase2.p},
                          {area, area}};
  if (cells.axis.section != Section::duct) return face;
  for_each_phase([&](std::size_t k) {
    face.u[k] = load_at<Real>(states, extra_column(Extra::own_u, k), i);
    face.p[k] = load_at<Real>(states, extra_column(Extra::own_p, k), i);
    face.through[k] = area * load_at<Real>(states, extra_column(Extra::gain, k), i);
  });
  const Real work = work_of_drag(face.flux, state, vector_of<2>([&](std::size_t k) {
                                   return load_at<Real>(states, extra_column(Extra::boost, k), i);
                                 }));
  face.flux.phase1.energy = face.flux.phase1.energy - work;
  face.flux.phase2.energy = face.flux.phase2.energy + work;
  return face;
}

/// Along an axis that has a metric.
template <class Real, std::size_t D>
Cell<Real> weighted_residual(const Method& method, ResidualWriter<Real, D>& writer, const Cell<Real>& from_below,
                             const Cell<Real>& from_above) {
  const Balance& cells = writer.cells;
  const WeightedFace<Real> lower = load_face<Real>(cells, false, writer.i, from_below);
  const WeightedFace<Real> upper = load_face<Real>(cells, true, writer.i, from_above);
  Cell<Real> residual = weighted_residual(lower, upper, method.swapped.has_value());
  if (cells.axis.g_dx != 0) {
    const State<Real> middle = mean_of(lower.state, upper.state);
    // In free fall no phase bears the other's weight.
    const Real locked = cells.axis.hydrostatic ? method.acoustic_coupling(middle).drag : Real(0);
    const auto densities = hydrostatic_densities(middle, method.largest_g_dx, locked);
    residual = difference(residual, 1.0, gravity_terms(lower, upper, middle, densities, cells.axis.g_dx));
  }
  const auto momentum = [](const Cell<Real>& both) { return both.phase1.momentum + both.phase2.momentum; };
  writer.lower_area = lower.area;
  writer.upper_area = upper.area;
  writer.put_force(momentum(lower.flux), momentum(upper.flux), momentum(residual));
  return residual;
}

template <class Real, std::size_t D, bool IsWeighted, bool HasAbsentPhase = true>
[[gnu::flatten, gnu::noinline]] void coupled_residuals(const Method& method, const Balance& given, const Paths& paths) {
  const Balance cells = given;
  const bool has_slopes = method.has_slopes();
  const bool may_be_single = HasAbsentPhase && paths.has_absent_phase;
  for (const Index i : paths.coupled.packs()) {
    ResidualWriter<Real, D> writer{cells, i};
    const SideFlux<Real> lower = load_side<Real>(cells.lower, plus_columns, i, may_be_single);
    const SideFlux<Real> upper = load_side<Real>(cells.upper, minus_columns, i, may_be_single);
    Cell<Real> residual = IsWeighted ? weighted_residual(method, writer, lower.flux, upper.flux)
                                     : difference(upper.flux, 1.0, lower.flux);
    if (!IsWeighted && has_slopes) {
      const State<Real> below = load_state<Real>(cells.states.lower, i);
      const State<Real> above = load_state<Real>(cells.states.upper, i);
      const State<Real> middle = mean_of(below, above);
      const Cell<Real> whole = add_interior_terms(residual, below, above, middle.phase2.u, middle.phase1.p);
      residual = may_be_single ? select_cell(load_at<Real>(cells.states.lower, content_column, i) == 0, whole, residual)
                               : whole;
    }
    for_each_phase([&](std::size_t k) {
      writer.put(cells.residuals[first_column_of(k) + fraction_column], phase_of(residual, k).alpha);
      writer.put_phase(k, phase_of(residual, k), lower.tangential[k], upper.tangential[k]);
    });
    writer.put_speed(lower.speed, upper.speed, IsWeighted);
  }
}

template <class Real, std::size_t D, bool IsWeighted>
[[gnu::flatten, gnu::noinline]] void single_residuals(const Balance& given, std::size_t k, Packs packs) {
  const Balance cells = given;
  const BlockColumns below = cells.lower.of_phase(k);
  const BlockColumns above = cells.upper.of_phase(k);
  for (const Index i : packs) {
    ResidualWriter<Real, D> writer{cells, i};
    const Conserved<Real> lower = load_single<Real>(below, i);
    const Conserved<Real> upper = load_single<Real>(above, i);
    Conserved<Real> residual = difference(upper, 1.0, lower);
    if constexpr (IsWeighted) {
      writer.lower_area = cells.axis.metric<Real>(lower_area, i);
      writer.upper_area = cells.axis.metric<Real>(upper_area, i);
      const PhaseState<Real> at_lower = load_phase<Real>(cells.states.lower.of_phase(k), i);
      const PhaseState<Real> at_upper = load_phase<Real>(cells.states.upper.of_phase(k), i);
      const auto through = [](const Conserved<Real>& flux, const PhaseState<Real>& state, const Real& area) {
        return weighted_flux(flux, state, state.u, state.p, area, area);
      };
      const Conserved<Real> in = through(lower, at_lower, writer.lower_area);
      const Conserved<Real> out = through(upper, at_upper, writer.upper_area);
      const Conserved<Real> weight{0, 0, 0.5 * (at_lower.rho + at_upper.rho), 0.5 * (in.mass + out.mass)};
      residual = difference(difference(out, 1.0, in), cells.axis.g_dx, weight);
      writer.put_force(lower.momentum, upper.momentum, residual.momentum);
    }
    if (cells.is_first) {
      for_each_phase(
          [&](std::size_t each) { writer.put(cells.residuals[first_column_of(each) + fraction_column], 0); });
      if (D > 1) writer.put_phase(1 - k, {0, 0, 0, 0}, {0, 0}, {0, 0});  // for the next axis to add to
    }
    const auto tangential = [&](BlockColumns face) {
      return vector_of<2>([&](std::size_t n) { return load_at<Real>(face, single_tangential(n + 1), i); });
    };
    writer.put_phase(k, residual, tangential(below), tangential(above));
    writer.put_speed(load_at<Real>(below, single_speed, i), load_at<Real>(above, single_speed, i), IsWeighted);
  }
}

template <class Real, std::size_t D>
void residual_pass(const Method& method, const Balance& cells) {
  Paths paths;
  if (cells.axis.section == Section::duct) {
    paths.fill<Real>(0, cells.count);
    paths.has_absent_phase = cells.common != 0;
  } else if (cells.common) {
    paths.fill<Real>(*cells.common, cells.count);
  } else {
    sort_packs<Real, 3>({cells.lower[content_column], cells.upper[content_column], cells.states.lower[content_column]},
                        cells.count, paths);
  }
  const bool is_weighted = cells.axis.metrics.data != nullptr;
  for (std::size_t k = 0; k < 2; ++k) {
    if (const Packs packs = paths.single[k].packs(); !packs.empty())
      (is_weighted ? single_residuals<Real, D, true> : single_residuals<Real, D, false>)(cells, k, packs);
  }
  if (paths.coupled.packs().empty()) return;
  if (!is_weighted) {
    return (paths.has_absent_phase ? coupled_residuals<Real, D, false>
                                   : coupled_residuals<Real, D, false, false>)(method, cells, paths);
  }
  if (paths.has_absent_phase) {
    for (const BlockColumns side : {cells.states.lower, cells.states.upper})
      stand_in_pass<Real, D>(side, paths.coupled.packs());
  }
  coupled_residuals<Real, D, true>(method, cells, paths);
}

}  // namespace bnlab
