// The passes that turn cells into the states on the two sides of each face.
#pragma once

#include "kernels/duct_passes.hpp"
#include "kernels/interface_passes.hpp"
#include "kernels/table_passes.hpp"
#include "numerics/hancock.hpp"
#include "numerics/limiters.hpp"

namespace bnlab {

/// A loop takes a copy of a small law. Otherwise it would read the law again after each store, which might have hit it.
template <class Eos>
using LawInLoop = std::conditional_t<std::is_trivially_copyable_v<Eos>, const Eos, const Eos&>;

template <class Real, class Eos>
[[gnu::flatten]] void phase_states_pass(const Eos& law, Columns cells, Range range, BlockColumns states) {
  LawInLoop<Eos> eos = law;
  for (Index i = 0; i < range.size(); i += lanes<Real>) {
    store_phase(states, i, phase_state(eos, load_conserved<Real>(cells, range.first + i)));
  }
}

template <class Real>
void states_pass(const Laws& laws, Columns cells, Range range, BlockColumns states) {
  std::visit([&](const auto& eos) { phase_states_pass<Real>(eos, cells, range, states); }, laws.phase1);
  std::visit(
      [&](const auto& eos) {
        phase_states_pass<Real>(eos, cells.from(conserved_columns), range, states.from(phase_columns));
      },
      laws.phase2);
}

template <class Real>
void store_values(BlockColumns to, Index i, const PhaseValues<Real>& values) {
  store(to.shifted(i)[alpha_column], values.alpha);
  store(to.shifted(i)[rho_column], values.rho);
  store(to.shifted(i)[u_column], values.u);
  store(to.shifted(i)[p_column], values.p);
}

/// Writes alpha, rho, u and p at the faces.
template <class Real, class Limit>
[[gnu::flatten]] void prediction_pass(const Method& method, Reconstruction states, double ratio) {
  Scratch<2 * state_columns> levelled;
  BlockColumns behind = states.centre.shifted(states.behind);
  BlockColumns ahead = states.centre.shifted(states.ahead);
  if (method.duct != nullptr) {
    levelling_pass<Real>(states, -1, behind = levelled.columns());
    levelling_pass<Real>(states, 1, ahead = levelled.columns().from(state_columns));
  }
  // Three short loops run faster than one long one, whose values do not fit the registers.
  PerPack<Real, AlphaSlope<Real>> slopes;
  const auto for_each_pack = [&](auto stage) {
    for (Index i = 0; i < states.count; i += lanes<Real>) {
      stage(i, slopes[i], load_state<Real>(behind, i), load_state<Real>(states.centre, i), load_state<Real>(ahead, i));
    }
  };
  const auto store_line = [&](Index column, Index i, const PhaseLine<Real>& line) {
    store_values(states.at_left.from(column), i, line.at(-0.5));
    store_values(states.at_right.from(column), i, line.at(0.5));
  };
  for_each_pack([](Index, auto& alpha, const auto&... cells) { alpha = alpha_slope<Limit>(cells...); });
  if (method.scheme == Scheme::sided) {  // the other schemes keep their released results
    const double drag = method.sources.has_local_drag() ? 0 : method.sources.velocity * method.dx;
    for_each_pack([&](Index, auto& alpha, const auto&, const auto& here, const auto&) {
      alpha.limited = stable_alpha_slope(here, alpha, ratio, drag);
    });
  }
  for_each_pack([&](Index i, const auto& alpha, const auto&... cells) {
    store_line(0, i, predict_phase1<Limit>(cells..., alpha, ratio));
  });
  for_each_pack([&](Index i, const auto& alpha, const auto&... cells) {
    store_line(phase_columns, i, predict_phase2<Limit>(cells..., alpha, ratio));
  });
}

/// Adds tau, e and c to one phase's predicted values, and p if it follows from the density. Returns whether all are
/// admissible.
template <class Real, class Eos>
[[gnu::flatten]] bool completion_pass(const Eos& law, BlockColumns states, BlockColumns /*centre*/, Index count) {
  LawInLoop<Eos> eos = law;
  Mask<Real> good = Real(0) < Real(1);
  for (Index i = 0; i < count; i += lanes<Real>) {
    const PhaseState<Real> given = load_phase<Real>(states, i);
    const PhaseState<Real> state = phase_state(eos, given.alpha, given.rho, given.u, given.p);
    store_completion(states, i, state);
    if (Barotropic<Eos>) store(states.shifted(i)[p_column], state.p);
    good = good && admissible(state);
  }
  return all(good);
}

template <class Real>
void predict(const Method& method, const Reconstruction& states, double ratio) {
  switch (method.limiter) {
    case Limiter::mc: prediction_pass<Real, MonotonisedCentral>(method, states, ratio); break;
    case Limiter::van_leer: prediction_pass<Real, VanLeer>(method, states, ratio); break;
    case Limiter::minmod: prediction_pass<Real, Minmod>(method, states, ratio); break;
  }
  if (method.duct != nullptr) add_background<Real>(states, 0.5 * ratio, 0);
  if (method.sources.velocity > 0 || method.sources.pressure > 0) settle_prediction<Real>(method, states, ratio);
}

/// Fills `at_left` and `at_right`. Returns the number of the block's cells that had to give up their slopes.
template <class Real>
int reconstruct(const Method& method, const Reconstruction& states, double ratio) {
  if (method.order == 2) predict<Real>(method, states, ratio);
  for (Index k = 0; k < state_columns && method.order == 1; ++k) {
    std::copy_n(states.centre[k], states.count + lanes<Real>, states.at_left[k]);
    std::copy_n(states.centre[k], states.count + lanes<Real>, states.at_right[k]);
  }
  if (method.sharpen) sharpen_prediction<Real>(states, ratio);
  if (method.duct != nullptr) add_background<Real>(states, 0, 1);
  bool good = true;
  for (const Index k : {Index{0}, phase_columns}) {
    for (const BlockColumns side : {states.at_left, states.at_right}) {
      const auto complete = [&](const auto& eos) {
        return completion_pass<Real>(eos, side.from(k), states.centre.from(k), states.count);
      };
      good &= std::visit(complete, k == 0 ? method.flux.laws.phase1 : method.flux.laws.phase2);
    }
  }
  return good ? 0 : flatten_inadmissible(states);
}

}  // namespace bnlab
