// The passes that turn cells into states.
#pragma once

#include "kernels/kernel.hpp"
#include "kernels/table_passes.hpp"
#include "numerics/gravity.hpp"

namespace bnlab {

/// A loop takes a copy of a small law. Otherwise it would read the law again after each store, which might have hit it.
template <class Eos>
using LawInLoop = std::conditional_t<std::is_trivially_copyable_v<Eos>, const Eos, const Eos&>;

/// The ideal and the stiffened gas share the loops of the Noble-Abel gas, where they would gain little by their own.
template <class Eos>
using FamilyOf = std::conditional_t<std::is_base_of_v<Nasg, Eos>, Nasg, Eos>;

/// `states` is the view of phase k.
template <class Real, std::size_t D>
void kinematics_pass(Columns cells, std::size_t k, BlockColumns states, Packs packs) {
  for (const Index i : packs) {
    const auto [state, velocity] = kinematics(load_phase<Real, D>(cells, k, i));
    store_at(states, rho_column, i, state.rho);
    store_at(states, tau_column, i, state.tau);
    store_at(states, e_column, i, state.e);
    for (std::size_t d = 0; d < D; ++d) store_at(states, velocity_column(0, d), i, velocity[d]);
  }
}

/// Adds p and c to one phase's density and energy, and e if it follows from the density.
template <class Real, class Eos>
[[gnu::flatten, gnu::noinline]] void pressure_pass(const Eos& law, BlockColumns states, Packs packs) {
  LawInLoop<Eos> eos = law;
  for (const Index i : packs) {
    const PhaseState<Real> state = with_law(eos, load_phase<Real>(states, i));
    if (Barotropic<Eos>) store_at(states, e_column, i, state.e);
    store_at(states, p_column, i, state.p);
    store_at(states, c_column, i, state.c);
  }
}

/// Stores the fractions and the contents.
template <class Real>
CommonContent fraction_pass(Columns cells, Index count, BlockColumns states) {
  Real least = 1;
  Real most = -1;
  for (Index next = 0; next < count; next += lanes<Real>) {
    const Index i = within<Real>(next, count);
    Real content = 0;
    for_each_phase([&](std::size_t k) {
      const Real alpha = load<Real>(cells[first_column_of(k) + fraction_column] + i);
      content = select(alpha == 0, Real(only(1 - k)), content);
      store_at(states, state_column(k, alpha_column), i, select(alpha == 0, Real(stand_in_fraction), alpha));
    });
    store_at(states, content_column, i, content);
    least = min(least, content);
    most = max(most, content);
  }
  const double first = states[content_column][0];
  return all(least == first && most == first) ? CommonContent(first) : std::nullopt;
}

template <class Real, std::size_t D>
[[gnu::flatten]] CommonContent states_pass(const Method& method, Columns cells, Index count, BlockColumns states) {
  const CommonContent common = fraction_pass<Real>(cells, count, states);
  // The spare lanes get valid values, or they would send a whole pack down slow branches. The flux pass pads its own.
  const auto pad_column = [&](Index column) {
    if (method.has_slopes() || method.largest_g_dx > 0) pad<Real>(states.from(column), 1, count);
  };
  pad_column(content_column);
  for (std::size_t k = 0; k < 2; ++k) {
    const BlockColumns own = states.of_phase(k);
    pad_column(state_column(k, alpha_column));
    if (common == only(1 - k)) continue;
    PackList present;
    if (common) present.fill<Real>(count);
    for (Index i = 0; i < count && !common; i += lanes<Real>) {
      if (any(load_at<Real>(states, content_column, i) != only(1 - k))) present.add(i);
    }
    const Packs packs = present.packs();
    kinematics_pass<Real, D>(cells, k, own, packs);
    std::visit([&](const auto& eos) { pressure_pass<Real>(eos, own, packs); }, method.flux.laws[k]);
    for (Index column = rho_column; column < state_columns_for(D); column += 2) pad_column(state_column(k, column));
  }
  return common;
}

template <class Real>
[[gnu::flatten]] void hydrostatic_density_pass(const Method& method, BlockColumns states, Index count) {
  for (Index i = 0; i < count + lanes<Real>; i += lanes<Real>) {  // with the padding
    const State<Real> state = load_state<Real>(states, i);
    std::array<Real, 2> densities{state.phase1.rho, state.phase2.rho};
    if (const Mask<Real> is_mixed = load_at<Real>(states, content_column, i) == 0; any(is_mixed)) {
      const auto borne = hydrostatic_densities(state, method.largest_g_dx, method.acoustic_coupling(state).drag);
      for_each_phase([&](std::size_t k) { densities[k] = select(is_mixed, borne[k], densities[k]); });
    }
    for (std::size_t k = 0; k < 2; ++k) store_at(states, extra_column(Extra::hydrostatic_density, k), i, densities[k]);
  }
}

/// A cell takes the single-phase path if it and those that share a face with it hold the same one phase. No cell of a
/// duct does.
template <class Real, std::size_t D>
void sort_cells(const Method& method, const Stencil& cells, CommonContent common) {
  const auto content = [&](BlockColumns states) -> const double* { return states[content_column]; };
  const Stencil::Along& x = cells.along[0];
  Paths& paths = *cells.paths;
  if (x.axis.section == Section::duct) {
    paths.fill<Real>(0, cells.count);
    paths.has_absent_phase = common != 0;
  } else if (common) {
    paths.fill<Real>(*common, cells.count);
  } else if (!method.has_slopes()) {
    sort_packs<Real, 1>({content(cells.centre)}, cells.count, paths);
  } else if (D == 1 || cells.axes == 1) {
    sort_packs<Real, 3>({content(cells.centre), content(x.behind), content(x.ahead)}, cells.count, paths);
  } else {
    // With two axes of three, the last stands in for the third.
    const auto all = vector_of<2 * D + 1>([&](std::size_t n) {
      const Stencil::Along& along = cells.along[std::min(n / 2, cells.axes - 1)];
      return content(n == 2 * D ? cells.centre : (n % 2 == 0 ? along.behind : along.ahead));
    });
    sort_packs<Real>(all, cells.count, paths);
  }
  if (!paths.has_absent_phase) return;
  // The neighbours along the row cover a wide pack's own cells too.
  if (lanes<Real> == 1 || !method.has_slopes()) stand_in_pass<Real, D>(cells.centre, cells.coupled());
  for (std::size_t a = 0; a < cells.axes && method.has_slopes(); ++a) {
    for (const BlockColumns beside : {cells.along[a].behind, cells.along[a].ahead})
      stand_in_pass<Real, D>(beside, cells.coupled());
  }
}

/// The rise of one phase's hydrostatic pressure across each cell that lies `step` cells on along the axis.
template <class Real>
Real hydrostatic_rise(const AxisView& axis, BlockColumns states, std::size_t phase, Index i, Index step = 0) {
  return load_at<Real>(states, extra_column(Extra::hydrostatic_density, phase), i) *
         axis.metric<Real>(g_dx_column, i, step);
}

/// Adds tau, e and c to one phase's alpha, rho, u and p, and p if it follows from the density. Returns whether all are
/// admissible.
template <class Real, class Eos>
[[gnu::flatten, gnu::noinline]] bool completion_pass(const Eos& law, BlockColumns states, BlockColumns /*centre*/,
                                                     Packs packs) {
  LawInLoop<Eos> eos = law;
  Mask<Real> good = everywhere<Real>(true);
  for (const Index i : packs) {
    const PhaseState<Real> given = load_phase<Real>(states, i);
    const PhaseState<Real> state = phase_state(eos, given.alpha, given.rho, given.u, given.p);
    store_completion(states, i, state);
    if (Barotropic<Eos>) store_at(states, p_column, i, state.p);
    good = good && (admissible(state) || is_stand_in(state.alpha));
  }
  return all(good);
}

}  // namespace bnlab
