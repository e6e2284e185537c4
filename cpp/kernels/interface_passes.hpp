// The passes that amend the predicted face states where the phases meet: numerics/stiff_faces.hpp and sharpening.hpp.
#pragma once

#include "kernels/repairs.hpp"
#include "model/sources/rates.hpp"
#include "numerics/sharpening.hpp"
#include "numerics/stiff_faces.hpp"

namespace bnlab {

/// The four columns that the predictor writes, from `chosen` where `mask` holds and else from `other`.
template <class Real>
void store_prediction(BlockColumns to, Index i, const Mask<Real>& mask, const PhaseState<Real>& chosen,
                      const PhaseState<Real>& other) {
  store(to.shifted(i)[alpha_column], select(mask, chosen.alpha, other.alpha));
  store(to.shifted(i)[rho_column], select(mask, chosen.rho, other.rho));
  store(to.shifted(i)[u_column], select(mask, chosen.u, other.u));
  store(to.shifted(i)[p_column], select(mask, chosen.p, other.p));
}

/// Brings the predicted alpha, rho, u and p towards one velocity and one pressure. `ratio` is dt/dx.
template <class Real>
[[gnu::flatten, gnu::noinline]] void settle_prediction(const Method& method, const Reconstruction& states,
                                                       double ratio) {
  for (Index i = 0; i < states.count; i += lanes<Real>) {
    const State<Real> cell = load_state<Real>(states.centre, i);
    const Stiffness<Real> stiffness = stiffness_of(cell, drag_rate(method.sources, cell) * method.dx,
                                                   relaxation_rate(method.sources, cell) * method.dx, ratio);
    // No slopes at an edge: an undershoot of a liquid's pressure would swell the trace into a cavity.
    const Mask<Real> flat =
        stiffness.relaxation > 1 && is_edge_of_interface(load_state<Real>(states.centre, i + states.behind), cell,
                                                         load_state<Real>(states.centre, i + states.ahead));
    for (const BlockColumns side : {states.at_left, states.at_right}) {
      State<Real> face = load_state<Real>(side, i);
      if (method.sources.velocity > 0) face = settled(face, stiffness);
      store_prediction(side, i, flat, cell.phase1, face.phase1);
      store_prediction(side.from(phase_columns), i, flat, cell.phase2, face.phase2);
    }
  }
}

/// Replaces the fractions at the faces of the cells on an interface.
template <class Real>
[[gnu::flatten, gnu::noinline]] void sharpen_prediction(const Reconstruction& states, double ratio) {
  for (Index i = 0; i < states.count; i += lanes<Real>) {
    const State<Real> here = load_state<Real>(states.centre, i);
    const Real back = alpha1_jump(load_state<Real>(states.centre, i + states.behind), here);
    const Real forth = alpha1_jump(here, load_state<Real>(states.centre, i + states.ahead));
    const Mask<Real> is_step = back * forth > 0 && abs(back + forth) > least_step;
    if (!any(is_step)) continue;
    const Real facing = states.facing != nullptr ? load<Real>(states.facing + i) : Real(1);
    const SharpFaces<Real> sharp = sharp_faces(back, forth, min(here.phase1.alpha, here.phase2.alpha),
                                               0.5 * ratio * here.phase2.u, steepness_at(facing));
    const auto replace = [&](BlockColumns side, const Blend<Real>& blend) {
      for (const Index column : {Index{alpha_column}, alpha_column + phase_columns}) {
        const double* const alpha = states.centre[column] + i;
        const Real step =
            blend.behind * load<Real>(alpha + states.behind) + blend.ahead * load<Real>(alpha + states.ahead);
        const Real line = load<Real>(side[column] + i);
        store(side[column] + i, select(is_step, sharp.weight * step + (1 - sharp.weight) * line, line));
      }
    };
    replace(states.at_left, sharp.left);
    replace(states.at_right, sharp.right);
  }
}

}  // namespace bnlab
