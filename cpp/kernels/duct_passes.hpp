// The passes that a cross-section and gravity add (numerics/duct_terms.hpp).
#pragma once

#include "kernels/repairs.hpp"
#include "numerics/duct.hpp"
#include "numerics/duct_terms.hpp"

namespace bnlab {

template <class Real>
DuctCell<Real> load_duct(Columns duct, Index i) {
  return {load<Real>(duct[Duct::left_weight] + i), load<Real>(duct[Duct::right_weight] + i),
          load<Real>(duct[Duct::left_gain] + i), load<Real>(duct[Duct::right_gain] + i),
          load<Real>(duct[Duct::fall] + i)};
}

// A block of backgrounds: the members of `Background` in order, for each phase.
enum : unsigned char { head_column, to_left_column, to_right_column, background_columns };

template <class Real>
Background<Real> load_background(const Reconstruction& states, Index phase, Index i) {
  const BlockColumns from = states.backgrounds.from(phase * background_columns).shifted(i);
  return {load<Real>(from[head_column]), load<Real>(from[to_left_column]), load<Real>(from[to_right_column])};
}

/// Fills `backgrounds`, for `margin` more cells on each side than `states` counts.
template <class Real>
[[gnu::flatten]] void background_pass(const Reconstruction& states, bool one_weight) {
  for (Index i = -states.margin; i < states.count + states.margin; i += lanes<Real>) {
    const State<Real> state = load_state<Real>(states.centre, i);
    const DuctCell<Real> cell = load_duct<Real>(states.duct, i);
    const auto keep = [&](BlockColumns to, const Background<Real>& rest) {
      store(to.shifted(i)[head_column], rest.head);
      store(to.shifted(i)[to_left_column], rest.to_left);
      store(to.shifted(i)[to_right_column], rest.to_right);
    };
    const auto [one, two] = weights(state, cell.fall, one_weight);
    keep(states.backgrounds, background(state.phase1, one, cell));
    keep(states.backgrounds.from(background_columns), background(state.phase2, two, cell));
  }
  pad<Real>(states.backgrounds, 2 * background_columns, states.count + states.margin);
}

/// Each cell's neighbour on the `side` -1 or 1, without the background's difference between the two.
template <class Real>
[[gnu::flatten, gnu::noinline]] void levelling_pass(const Reconstruction& states, Index side, BlockColumns levelled) {
  for (Index k = 0; k < 2; ++k) {
    for (Index i = 0; i < states.count; i += lanes<Real>) {
      const Index beside = i + (side > 0 ? states.ahead : states.behind);
      PhaseState<Real> phase = load_phase<Real>(states.centre.from(k * phase_columns), beside);
      const Background<Real> here = load_background<Real>(states, k, i);
      const Background<Real> there = load_background<Real>(states, k, beside);
      phase.u = phase.u + (side > 0 ? there.to_left - here.to_right : there.to_right - here.to_left);
      store_phase(levelled.from(k * phase_columns), i,
                  pressed(phase, static_cast<double>(-side) * (here.head + there.head), phase.c));
    }
  }
}

/// Adds to the faces of each cell what the background does in the time `half` dx, and `share` of the background itself.
template <class Real>
[[gnu::flatten, gnu::noinline]] void add_background(const Reconstruction& states, double half, double share) {
  for (Index k = 0; k < 2; ++k) {
    for (Index i = 0; i < states.count; i += lanes<Real>) {
      const PhaseState<Real> centre = load_phase<Real>(states.centre.from(k * phase_columns), i);
      const Background<Real> rest = load_background<Real>(states, k, i);
      const Real rise = duct_rise(centre, load_duct<Real>(states.duct, i), rest, half);
      const Real slowing = half * centre.u * (rest.to_right - rest.to_left);
      const auto add = [&](BlockColumns phase, const Real& head, const Real& gain) {
        const PhaseState<Real> face = pressed(load_phase<Real>(phase, i), rise + share * head, centre.c);
        store(phase.shifted(i)[rho_column], face.rho);
        store(phase.shifted(i)[u_column], face.u + (share * gain - slowing));
        store(phase.shifted(i)[p_column], face.p);
      };
      add(states.at_left.from(k * phase_columns), -rest.head, rest.to_left);
      add(states.at_right.from(k * phase_columns), rest.head, rest.to_right);
    }
  }
}

}  // namespace bnlab
