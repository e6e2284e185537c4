// The passes that turn cells into states.
#pragma once

#include "kernels/kernel.hpp"
#include "kernels/table_passes.hpp"
#include "numerics/gravity.hpp"

namespace bnlab {

/// A loop takes a copy of a small law. Otherwise it would read the law again after each store, which might have hit it.
template <class Eos>
using LawInLoop = std::conditional_t<std::is_trivially_copyable_v<Eos>, const Eos, const Eos&>;

/// Adds p and c to one phase's density and energy, and e if it follows from the density.
template <class Real, class Eos>
[[gnu::flatten, gnu::noinline]] void pressure_pass(const Eos& law, BlockColumns states, Index count) {
  LawInLoop<Eos> eos = law;
  for (Index i = 0; i < count; i += lanes<Real>) {
    const PhaseState<Real> state = with_law(eos, load_phase<Real>(states, i));
    if (Barotropic<Eos>) store_at(states, e_column, i, state.e);
    store_at(states, p_column, i, state.p);
    store_at(states, c_column, i, state.c);
  }
}

template <class Real, std::size_t D>
[[gnu::flatten]] void states_pass(const Laws& laws, Columns cells, Index count, BlockColumns states) {
  for (Index i = 0; i < count; i += lanes<Real>) {
    for_each_phase([&](std::size_t k) {
      const auto [state, velocity] = kinematics(load_phase<Real, D>(cells, k, i));
      store_at(states, state_column(k, alpha_column), i, state.alpha);
      store_at(states, state_column(k, rho_column), i, state.rho);
      store_at(states, state_column(k, tau_column), i, state.tau);
      store_at(states, state_column(k, e_column), i, state.e);
      for (std::size_t d = 0; d < D; ++d) store_at(states, velocity_column(k, d), i, velocity[d]);
    });
  }
  for (std::size_t k = 0; k < 2; ++k) {
    std::visit([&](const auto& eos) { pressure_pass<Real>(eos, states.from(state_column(k, 0)), count); }, laws[k]);
  }
  pad<Real>(states, D == 1 ? state_columns : vector_state_columns, count);
}

template <class Real>
[[gnu::flatten]] void weigh_pass(const Method& method, BlockColumns states, Index count) {
  for (Index i = 0; i < count + lanes<Real>; i += lanes<Real>) {  // with the padding
    const State<Real> state = load_state<Real>(states, i);
    const auto densities = bearing_densities(state, method.largest_fall, method.lock(state).drag);
    for (std::size_t k = 0; k < 2; ++k) store_at(states, extra_column(Extra::bearing_density, k), i, densities[k]);
  }
}

/// The rise of one phase's hydrostatic pressure across each cell that lies `step` cells on along the axis.
template <class Real>
Real head_across(const AxisView& axis, BlockColumns states, std::size_t phase, Index i, Index step = 0) {
  return load_at<Real>(states, extra_column(Extra::bearing_density, phase), i) *
         axis.metric<Real>(fall_column, i, step);
}

/// Adds tau, e and c to one phase's alpha, rho, u and p, and p if it follows from the density. Returns whether all are
/// admissible.
template <class Real, class Eos>
[[gnu::flatten, gnu::noinline]] bool completion_pass(const Eos& law, BlockColumns states, BlockColumns /*centre*/,
                                                     Index count) {
  LawInLoop<Eos> eos = law;
  Mask<Real> good = everywhere<Real>(true);
  for (Index i = 0; i < count; i += lanes<Real>) {
    const PhaseState<Real> given = load_phase<Real>(states, i);
    const PhaseState<Real> state = phase_state(eos, given.alpha, given.rho, given.u, given.p);
    store_completion(states, i, state);
    if (Barotropic<Eos>) store_at(states, p_column, i, state.p);
    good = good && admissible(state);
  }
  return all(good);
}

}  // namespace bnlab
